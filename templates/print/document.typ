// The protocol, the list of awards, or a list of extracts. All text arrives as JSON data, never as markup.
#let data = json(bytes(sys.inputs.data))
#let papers = if type(data) == array { data } else { (data,) }
#set document(title: papers.first().heading)
#set page(paper: "a4", flipped: type(data) != array, margin: (x: 1.5cm, y: 1.6cm), numbering: if type(data) != array { "1 / 1" })
#set text(lang: "ru", size: 10pt, hyphenate: false)
#show heading: set text(size: 12pt)

// With `rows`, only those are drawn: a table's last rows go without its title and headings.
#let titled-table(part, rows: none, is-end: false) = {
  let indexes = range(part.columns.len())
  let cells(index) = part.rows.map(row => row.at(index))
  let is-number(index) = cells(index).all(cell => type(cell) != str)
  let longest(index) = calc.max(0, ..cells(index).map(cell => {
    if type(cell) == str { calc.max(..cell.split("\n").map(line => line.clusters().len())) } else { 0 }
  }))
  // Columns of long text share the width that the short ones leave.
  let width(index) = if longest(index) > 13 { calc.min(longest(index), 60) * 1fr } else { auto }
  let share(index) = {
    let is-empty = cells(index).all(cell => cell in (none, "", "—"))
    if is-empty { calc.min(part.widths.at(index), 11) * 1fr } else { part.widths.at(index) * 1fr }
  }
  let headings = table.header(..part.columns.map(name => text(size: 0.9em, weight: "bold", name)))
  if part.title != "" and not is-end { heading(part.title) }
  set text(size: if part.columns.len() > 10 { 9pt } else { 10pt })
  table(
    columns: if part.widths.len() > 0 { indexes.map(share) } else { indexes.map(width) },
    align: (index, _) => if is-number(index) { right } else { left },
    stroke: 0.4pt + luma(150),
    inset: 4pt,
    fill: (_, row) => if row == 0 and not is-end { rgb("e8edf3") },
    ..if not is-end { (headings,) },
    ..(if rows == none { part.rows } else { rows }).flatten().map(cell => table.cell(breakable: false, if cell == none [—] else { str(cell) })),
  )
}

#let signatures(paper) = block(breakable: false, above: 1.2cm, grid(
  columns: (5.5cm, 5cm, 7cm),
  row-gutter: 0.9cm,
  align: bottom,
  ..paper.signatures.zip(paper.signers).map(((post, name)) => (
    post,
    line(length: 90%, stroke: 0.5pt),
    [\/ #if name != "" { name } else { box(line(length: 6cm, stroke: 0.5pt)) } \/],
  )).flatten(),
))

#for paper in papers {
  pagebreak(weak: true)
  if paper.at("approval", default: ()).len() > 0 {
    let (word, approver, stamp) = paper.approval
    align(right, block(width: 7.5cm, align(left)[
      #strong(upper(word)) \ #approver #v(0.6cm) #box(line(length: 5cm, stroke: 0.5pt)) #h(0.5cm) #stamp
    ]))
  }
  align(center)[
    #text(size: 17pt, weight: "bold", tracking: 1pt, upper(paper.heading))

    #text(size: 13pt, paper.lines.first())

    #paper.lines.slice(1).join(linebreak())
  ]
  let signed = paper.parts.filter(part => not part.technical)
  let technical = paper.parts.filter(part => part.technical)
  // The last table, or its last rows, keep the signatures company on their page.
  for (index, part) in signed.enumerate() {
    let with-signatures = block.with(sticky: true, breakable: false, width: 100%)
    if index < signed.len() - 1 {
      titled-table(part)
    } else if part.rows.len() < 8 {
      with-signatures(titled-table(part))
    } else if part.widths.len() > 0 {
      titled-table(part, rows: part.rows.slice(0, -3))
      with-signatures(above: 0pt, titled-table(part, rows: part.rows.slice(-3), is-end: true))
    } else {
      titled-table(part)
    }
  }
  signatures(paper)
  if technical.len() > 0 { pagebreak() }
  technical.map(titled-table).join()
  v(0.5cm)
  text(size: 7.5pt, fill: luma(90), paper.footnotes.join(linebreak()))
}
