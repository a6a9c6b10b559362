\version "2.24.0"
\header {
  title = "Row, Row, Row Your Boat"
  composer = "American"
}

\relative {
  \time 6/8
  c'4. c | c4 d8 e4. | e4 d8 e4 f8 | g2. |
  c8 c c g g g | e e e c c c | g'4 f8 e4 d8 | c2.
  \bar "|."
}
