\version "2.24.0"
\header {
  title = "Frère Jacques"
  composer = "French"
}

\relative {
  \key f \major
  f'4 g a f | f g a f | a bes c2 | a4 bes c2 |
  c8 d c bes a4 f | c'8 d c bes a4 f | f c f2 | f4 c f2
  \bar "|."
}
