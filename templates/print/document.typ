// The protocol and the list of awards. All text arrives as JSON data, never as markup.
#let data = json(bytes(sys.inputs.data))
#set document(title: data.heading)
#set page(paper: "a4", flipped: true, margin: (x: 1.5cm, y: 1.6cm), numbering: "1 / 1")
#set text(lang: "ru", size: 10pt, hyphenate: false)
#show heading: set text(size: 12pt)

#align(center)[
  #text(size: 17pt, weight: "bold", tracking: 1pt, upper(data.heading))

  #text(size: 13pt, data.lines.first())

  #data.lines.slice(1).join(linebreak())
]

#for part in data.parts {
  let indexes = range(part.columns.len())
  let cells(index) = part.rows.map(row => row.at(index))
  let is-number(index) = cells(index).all(cell => type(cell) != str)
  let longest(index) = calc.max(0, ..cells(index).map(cell => {
    if type(cell) == str { calc.max(..cell.split("\n").map(line => line.clusters().len())) } else { 0 }
  }))
  // Columns of long text share the width that the short ones leave.
  let width(index) = if longest(index) > 13 { calc.min(longest(index), 60) * 1fr } else { auto }
  if part.title != "" { heading(part.title) }
  table(
    columns: if part.widths.len() > 0 { part.widths.map(share => share * 1fr) } else { indexes.map(width) },
    align: (index, _) => if is-number(index) { right } else { left },
    stroke: 0.4pt + luma(150),
    inset: 4.5pt,
    fill: (_, row) => if row == 0 { rgb("e8edf3") },
    table.header(..part.columns.map(name => text(size: 9pt, weight: "bold", name))),
    ..part.rows.flatten().map(cell => table.cell(breakable: false, if cell == none [—] else { str(cell) })),
  )
}

#block(breakable: false, above: 1.2cm)[
  #grid(
    columns: (5cm, 5cm, 7cm),
    row-gutter: 0.9cm,
    align: bottom,
    ..data.signatures.map(role => (role, line(length: 90%, stroke: 0.5pt), [\/ #box(line(length: 6cm, stroke: 0.5pt)) \/])).flatten(),
  )
  #v(0.5cm)
  #text(size: 7.5pt, fill: luma(90), data.footnotes.join(linebreak()))
]
