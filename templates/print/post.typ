// Results as one picture, for a messenger. All text arrives as JSON data, never as markup.
#let data = json(bytes(sys.inputs.data))
#let blue = rgb("123f6b")
#let medals = (rgb("f6d365"), rgb("d9dfe5"), rgb("ebc19c"))
#set page(width: 19cm, height: auto, margin: 1cm, fill: white)
#set text(size: 16pt, fill: rgb("1b2733"), hyphenate: false)

#text(size: 21pt, weight: "bold", fill: blue, data.title)
#for it in data.tables {
  block(above: 1.3em, below: 0.5em, text(size: 18pt, weight: "bold", fill: blue, it.title))
  table(
    columns: (1.3cm, 3.8cm, 1fr, auto),
    align: (center, left, left, right),
    stroke: (x: none, y: 0.5pt + luma(215)),
    inset: 6pt,
    ..it.rows.map(((place, call, name, score)) => (
      table.cell(fill: if score > 0 { medals.at(place - 1, default: none) }, str(place)),
      strong(call),
      name,
      strong(str(score)),
    )).flatten(),
  )
  if it.more != "" { block(above: 0.5em, text(fill: luma(90), it.more)) }
}
