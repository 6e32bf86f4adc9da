// The protocol, the list of awards, or a list of extracts. All text arrives as JSON data, never as markup.
#let data = json(bytes(sys.inputs.data))
#let papers = if type(data) == array { data } else { (data,) }
#set document(title: papers.first().heading)
#set page(paper: "a4", flipped: type(data) != array, margin: (x: 1.5cm, y: 1.6cm), numbering: if type(data) != array { "1 / 1" })
#set text(lang: "ru", size: 10pt, hyphenate: false)
#show heading: set text(size: 12pt)

#let titled-table(part) = {
  let indexes = range(part.columns.len())
  let cells(index) = part.rows.map(row => row.at(index))
  let is-number(index) = cells(index).all(cell => type(cell) != str)
  let longest(index) = calc.max(0, ..cells(index).map(cell => {
    if type(cell) == str { calc.max(..cell.split("\n").map(line => line.clusters().len())) } else { 0 }
  }))
  // Columns of long text share the width that the short ones leave.
  let width(index) = if longest(index) > 13 { calc.min(longest(index), 60) * 1fr } else { auto }
  if part.title != "" { heading(part.title) }
  set text(size: if part.columns.len() > 10 { 9pt } else { 10pt })
  table(
    columns: if part.widths.len() > 0 { part.widths.map(share => share * 1fr) } else { indexes.map(width) },
    align: (index, _) => if is-number(index) { right } else { left },
    stroke: 0.4pt + luma(150),
    inset: 4pt,
    fill: (_, row) => if row == 0 { rgb("e8edf3") },
    table.header(..part.columns.map(name => text(size: 0.9em, weight: "bold", name))),
    ..part.rows.flatten().map(cell => table.cell(breakable: false, if cell == none [—] else { str(cell) })),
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
  align(center)[
    #text(size: 17pt, weight: "bold", tracking: 1pt, upper(paper.heading))

    #text(size: 13pt, paper.lines.first())

    #paper.lines.slice(1).join(linebreak())
  ]
  let signed = paper.parts.filter(part => not part.technical)
  let technical = paper.parts.filter(part => part.technical)
  // The last table, if it is short, keeps the signatures company on their page.
  for (index, part) in signed.enumerate() {
    let is-last-and-short = index == signed.len() - 1 and part.rows.len() < 8
    if is-last-and-short { block(sticky: true, breakable: false, width: 100%, titled-table(part)) } else { titled-table(part) }
  }
  signatures(paper)
  if technical.len() > 0 { pagebreak() }
  technical.map(titled-table).join()
  v(0.5cm)
  text(size: 7.5pt, fill: luma(90), paper.footnotes.join(linebreak()))
}
