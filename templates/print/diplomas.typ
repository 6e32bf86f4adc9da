// One diploma a page. All text arrives as JSON data, never as markup.
#let blue = rgb("123f6b")
#let gold = rgb("b08a2e")
#set text(lang: "ru", size: 15pt, fill: rgb("1b2733"), hyphenate: false)
#set page(paper: "a4", margin: 2.6cm, background: {
  place(center + horizon, rect(width: 100% - 2cm, height: 100% - 2cm, stroke: 5pt + blue))
  place(center + horizon, rect(width: 100% - 2.7cm, height: 100% - 2.7cm, stroke: 1pt + gold))
})
#set align(center)

// A mast amid its waves.
#let emblem = box(width: 4cm, height: 3.7cm, {
  for (radius, weight) in ((0.5cm, 1.6pt), (0.9cm, 1.1pt), (1.3cm, 0.6pt)) {
    place(top + left, dx: 2cm - radius, dy: 1.3cm - radius, circle(radius: radius, stroke: weight + gold))
  }
  place(top + left, polygon(fill: blue, (2cm, 1.3cm), (2.45cm, 3.7cm), (2cm, 3.3cm), (1.55cm, 3.7cm)))
  place(top + left, dx: 1.83cm, dy: 1.13cm, circle(radius: 0.17cm, fill: blue))
})

#for it in json(bytes(sys.inputs.data)) {
  pagebreak(weak: true)
  emblem
  block(text(size: 17pt, fill: blue, it.contest))
  v(1fr)
  block(text(size: if it.heading.clusters().len() > 10 { 32pt } else { 56pt }, weight: "bold", fill: blue, tracking: 5pt, upper(it.heading)))
  if it.at("degree", default: "") != "" { block(text(size: 22pt, fill: blue, it.degree)) }
  line(length: 35%, stroke: 1pt + gold)
  v(0.6fr)
  block(emph(it.verb))
  block(text(size: if it.name.clusters().len() > 60 { 17pt } else { 25pt }, weight: "bold", it.name))
  block(text(size: 30pt, fill: gold, weight: "bold", tracking: 2pt, it.call))
  v(0.5fr)
  block(text(size: 20pt, it.reason))
  block(it.table)
  block(text(fill: luma(90), it.result))
  v(1.4fr)
  grid(columns: (auto, 1fr, auto), column-gutter: 0.5cm, align: bottom, it.signature, line(length: 100%, stroke: 0.5pt), it.date)
  if it.draft != "" { place(bottom + center, dy: 0.9cm, text(size: 10pt, fill: red.darken(20%), it.draft)) }
}
