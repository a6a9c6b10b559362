;; Says what a sign means, in a form that does not depend on the layout. It replaces nothing in LilyPond.
;; Needs: book-contents read-text
;; Gives: layout-names is-sign? drawings-in meaning-of

;; These follow from other signs, or only from the layout.
(define layout-names
  '(System PaperColumn NonMusicalPaperColumn NoteColumn NoteSpacing StaffSpacing SpacingSpanner GraceSpacing
    NoteCollision RestCollision BreakAlignment BreakAlignGroup LeftEdge StaffGrouper VerticalAlignment
    Stem StemStub Dots DotColumn LedgerLineSpanner AccidentalPlacement TieColumn ScriptColumn ScriptRow
    FingeringColumn DynamicLineSpanner VoltaBracketSpanner SustainPedalLineSpanner SostenutoPedalLineSpanner
    UnaCordaPedalLineSpanner BassFigureAlignment BassFigureAlignmentPositioning BassFigureLine LyricSpace MelodyItem
    BarNumber CenteredBarNumber CenteredBarNumberLineSpanner SpanBar SpanBarStub KeyCancellation Custos
    SystemStartBar SystemStartBrace SystemStartBracket SystemStartSquare Ambitus AmbitusLine AmbitusNoteHead
    AmbitusAccidental LaissezVibrerTieColumn RepeatTieColumn))

;; A property as it was set. One that LilyPond would compute gives '(), since it is too early for that.
(define (setting grob name)
  (let ((value (ly:grob-property-data grob name)))
    (if (or (procedure? value) (ly:unpure-pure-container? value)) '() value)))

(define (is-set? grob name) (eq? (setting grob name) #t))

;; LilyPond makes some signs at every bar line, in case a line starts there.
(define (is-sign? grob name)
  (case name
    ((Clef CueClef CueEndClef KeySignature) (is-set? grob 'non-default))
    ((ClefModifier) (is-set? (ly:grob-parent grob X) 'non-default))
    ((Flag) (string? (setting grob 'stroke-style)))
    ((ChordName FretBoard) (not (is-set? grob 'begin-of-line-visible)))
    ((Accidental) (or (is-set? grob 'forced) (not (ly:grob? (ly:grob-object grob 'tie #f)))))
    (else #t)))

(define (settings-that-matter name)
  (case name
    ((NoteHead Rest) '(style duration-log))
    ((Clef CueClef CueEndClef) '(glyph staff-position))
    ((KeySignature) '(alteration-alist))
    ((TimeSignature) '(fraction time-signature style))
    ((BarLine) '(glyph glyph-left glyph-right))
    ((Slur PhrasingSlur Tie) '(dash-definition))
    ((Hairpin) '(grow-direction circled-tip))
    ((Arpeggio) '(arpeggio-direction))
    ((Glissando TextSpanner) '(style))
    ((StemTremolo) '(flag-count))
    ((BendAfter) '(delta-position))
    ((FretBoard) '(dot-placement-list))
    ((StaffSymbol) '(line-count))
    (else '())))

(define (written-note property)
  (let ((duration (property 'duration)))
    (list (property 'pitch)
          (property 'drum-type)
          (and (ly:duration? duration) (list (ly:duration-log duration) (ly:duration-dot-count duration))))))

(define drawing-commands
  '("diagram" "harp-pedal" "note-" "rest-" "triangle" "slashed" "draw-" "filled-box" "polygon" "path" "postscript"
    "epsfile" "image"))

;; The shapes and the music in a markup. Its letters alone would not show a moved dot, or the triangle of a major seventh.
(define (drawings-in markup)
  (define (draws? command)
    (let ((name (symbol->string (or (procedure-name command) 'unknown))))
      (any (lambda (part) (string-contains name part)) drawing-commands)))
  (define (notes-of music)
    (map (lambda (note) (written-note (lambda (name) (ly:music-property note name))))
         (extract-typed-music music 'rhythmic-event)))
  (cond ((ly:score? markup) (notes-of (stored-music markup)))
        ((ly:music? markup) (notes-of markup))
        ((not (and (pair? markup) (list? markup))) '())
        ((and (procedure? (car markup)) (draws? (car markup)))
         (list (map (lambda (each) (if (procedure? each) (procedure-name each) each)) (flatten-list markup))))
        (else (append-map drawings-in markup))))

;; A list. The glyphs and words that the sign prints are found later, on the pages.
(define (meaning-of grob name staff-size)
  (let ((cause (ly:grob-property-data grob 'cause))
        (size (setting grob 'font-size)))
    (append (map (lambda (property) (setting grob property)) (settings-that-matter name))
            (if (or (is-set? grob 'transparent) (not (ly:grob-property-data grob 'stencil))) '(hidden) '())
            (case name
              ((NoteHead TabNoteHead Rest)
               (cons* (and (number? size) (< size staff-size))
                      (setting grob 'color)
                      (if (ly:stream-event? cause) (written-note (lambda (name) (ly:event-property cause name))) '())))
              ((InstrumentName ClefModifier) (map (lambda (text) (text-of (setting grob text))) '(long-text text)))
              (else (drawings-in (setting grob 'text)))))))
