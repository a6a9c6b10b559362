;; Reports what holds a pitch but cannot be moved: see warnings.ts. It replaces nothing in LilyPond.
;; Needs: base intervals
;; Gives: for-instrument? emit-at! report-unmoved! count-checked-score! check-music!

;; Whether --for was given.
(define (for-instrument?) (config "clef"))

(define (emit-at! kind origin . fields)
  (let ((place (if (ly:input-location? origin) (ly:input-file-line-char-column origin) '(""))))
    (if (string-null? (car place))
        (apply emit! kind "" "" fields)
        (apply emit! kind (absolute (car place)) (cadr place) fields))))

(define (report-unmoved! kind origin) (emit-at! "unmoved" origin kind))

;; Whether a single letter is a chord depends on the other texts of its score.
(define checked-scores 0)

(define (count-checked-score!) (set! checked-scores (1+ checked-scores)))

(define signs-of-commands
  '((flat-markup . "♭") (doubleflat-markup . "♭♭") (semiflat-markup . "♭") (sesquiflat-markup . "♭")
    (sharp-markup . "♯") (doublesharp-markup . "♯♯") (semisharp-markup . "♯") (sesquisharp-markup . "♯")
    (natural-markup . "♮") (accidental-markup . "♮")
    (text-flat-markup . "♭") (text-doubleflat-markup . "♭♭") (text-sharp-markup . "♯") (text-doublesharp-markup . "♯♯")
    (text-natural-markup . "♮") (text-accidental-markup . "♮")))

(define fret-commands '(fret-diagram-markup fret-diagram-terse-markup fret-diagram-verbose-markup))
(define other-diagram-commands '(harp-pedal-markup woodwind-diagram-markup))
(define label-commands '(box-markup rounded-box-markup circle-markup oval-markup ellipse-markup))

(define (command-of markup)
  (and (pair? markup) (procedure? (car markup)) (procedure-name (car markup))))

(define (uses-command? markup commands)
  (and (pair? markup)
       (list? markup)
       (or (memq (command-of markup) commands) (any (lambda (part) (uses-command? part commands)) markup))))

;; A markup's text without spaces, and with a sign for each accidental. A command's text is its last argument.
(define (bare-text markup)
  (let ((command (command-of markup)))
    (cond ((string? markup) (string-delete char-set:whitespace markup))
          ((not (list? markup)) "")
          ((assq-ref signs-of-commands command))
          ((eq? command 'musicglyph-markup) (if (string-prefix? "accidentals." (cadr markup)) "♮" ""))
          ((eq? command 'combine-markup) (bare-text (cdr markup)))
          ((and (pair? markup) (procedure? (car markup))) (bare-text (last markup)))
          (else (string-concatenate (map bare-text markup))))))

(define (check-markup! markup music)
  (let ((origin (ly:music-property music 'origin))
        (is-label? (or (uses-command? markup label-commands)
                       (music-is-of-type? music 'mark-event)
                       (music-is-of-type? music 'section-label-event))))
    (when (or (uses-command? markup other-diagram-commands)
              (and (uses-command? markup fret-commands) (not (for-instrument?))))
      (report-unmoved! "diagram" origin))
    (when (and (uses-command? markup '(figured-bass-markup)) (string-any (char-set #\+ #\- #\!) (bare-text markup)))
      (report-unmoved! "figure" origin))
    (emit-at! "text" origin checked-scores (and is-label? #t) (bare-text markup))))

(define (check-markups! music)
  (let ((overridden (ly:music-property music 'grob-value))
        (tweaked (map cdr (ly:music-property music 'tweaks))))
    (for-each (lambda (value) (when (markup? value) (check-markup! value music)))
              (cons* (ly:music-property music 'text) overridden tweaked))))

;; Chord names can pose as lyrics. The first few syllables are enough to tell.
(define (check-lyrics! music)
  (let ((syllables (filter (music-type-predicate 'lyric-event) (ly:music-property music 'elements))))
    (when (pair? syllables)
      (apply emit-at! "lyrics" (ly:music-property (car syllables) 'origin)
             (map (lambda (syllable) (bare-text (ly:music-property syllable 'text)))
                  (list-head syllables (min 8 (length syllables))))))))

(define (sets-signature? music)
  (or (memq (ly:music-property music 'symbol) '(keyAlterations tonic))
      (any (lambda (operation) (equal? (list-head operation 2) '(assign keyAlterations)))
           (ly:music-property music 'property-operations))))

;; Reports one expression, without its children, that would be wrong once the notes around it move by `interval`.
(define (check-music! music interval)
  (define (report-if! is-wrong? kind)
    (when is-wrong? (report-unmoved! kind (ly:music-property music 'origin))))
  (let ((new-key? (changes-key? interval))
        (new-pitch? (changes-pitch? interval)))
    (case (ly:music-property music 'name)
      ((LyricEvent RestEvent SkipEvent BarCheck BarCheckEvent SlurEvent BeamEvent TieEvent EventChord) #f)
      ((SequentialMusic) (when new-key? (check-lyrics! music)))
      ((StringNumberEvent) (report-if! new-pitch? "string"))
      ((HarmonicEvent) (report-if! new-pitch? "harmonic"))
      ((FingeringEvent) (report-if! new-pitch? (if (eqv? (ly:music-property music 'digit) 0) "string" "fingering")))
      ((PropertySet ContextSpeccedMusic)
       (report-if! (and new-key? (sets-signature? music)) "signature")
       (report-if! (and (for-instrument?) (eq? (ly:music-property music 'symbol) 'middleCPosition)) "middle-c"))
      (else
       (report-if! (and new-key? (number? (ly:music-property music 'alteration))) "figure")
       (report-if! (and new-pitch? (eq? (ly:music-property music 'articulation-type) 'flageolet)) "harmonic")
       (when new-key? (check-markups! music))))))
