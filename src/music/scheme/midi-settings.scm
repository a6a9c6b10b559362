;; Chooses the \midi block that a printed score is played with. It changes only a copy, and replaces nothing.
;; Needs: book-contents compatibility remember-books
;; Gives: context-setting source-of midi-settings

(define default-quarters-a-minute 100)

(define (context-setting definition name) (ly:context-def-lookup definition name '()))

(define (scores-in book)
  (append (append-map scores-in (reverse (ly:book-book-parts book)))
          (filter ly:score? (reverse (ly:book-scores book)))))

(define (parsed-scores) (append-map scores-in (reverse parsed-books)))

;; The score that an excerpt was cut from: the one that shares its numbered notes. Any other score is its own source.
(define (source-of score)
  (define (has-numbers? other)
    (any (lambda (note) (ly:music-property note 'mkly-note #f)) (notes-in (stored-music other))))
  (let ((scores (parsed-scores)))
    (if (memq score scores) score (or (find has-numbers? scores) score))))

(define (midi-block-of score) (find (negate layout?) (ly:score-output-defs score)))

(define (only-midi? score) (and (midi-block-of score) (not (any layout? (ly:score-output-defs score)))))

;; The separate MIDI score that goes with a printed one. A file puts these either all before or all after.
(define (midi-partner score)
  (let* ((scores (parsed-scores))
         (onward (memq score (if (and (pair? scores) (only-midi? (car scores))) (reverse scores) scores))))
    (and onward (pair? (cdr onward)) (only-midi? (cadr onward)) (cadr onward))))

;; The tempos that a \midi block sets, in order. The first is LilyPond's default.
(define (tempos-of-block block)
  (filter-map (lambda (change)
                (and (eq? (car change) 'assign) (eq? (cadr change) 'tempoWholesPerMinute) (caddr change)))
              (reverse (context-setting (ly:output-def-lookup block 'Score) 'property-ops))))

(define (tempo-of-block block)
  (let ((tempos (tempos-of-block block)))
    (and (> (length tempos) 1) (last tempos))))

(define (first-tempo-in score)
  (any (lambda (setting)
         (and (eq? (ly:music-property setting 'symbol) 'tempoWholesPerMinute) (ly:music-property setting 'value)))
       (extract-named-music (stored-music score) 'PropertySet)))

;; The tempo until the score sets one.
(define (opening-tempo score partner block)
  (or (and (midi-block-of score) (tempo-of-block block))
      (and partner (not (first-tempo-in score)) (first-tempo-in partner))
      (tempo-of-block (if partner (midi-block-of partner) block))
      ;; A tempo is a moment in 2.24, and a number in 2.26.
      (let ((wholes (/ default-quarters-a-minute 4)))
        (if (any number? (tempos-of-block block)) wholes (ly:make-moment wholes)))))

;; Engravers that show which standard context a custom one is like.
(define telling-engravers
  '((Drum_notes_engraver . DrumVoice) (Tab_note_heads_engraver . TabVoice) (Note_heads_engraver . Voice)
    (Completion_heads_engraver . Voice) (Chord_name_engraver . ChordNames) (Lyric_engraver . Lyrics)
    (Tab_staff_symbol_engraver . TabStaff) (Staff_symbol_engraver . Staff)))

(define (standard-context-like definition)
  (let ((engravers (context-setting definition 'consists)))
    (cond ((eq? (context-setting definition 'default-child) 'DrumVoice) 'DrumStaff)
          ((find (lambda (entry) (memq (car entry) engravers)) telling-engravers) => cdr)
          ((null? (context-setting definition 'accepts)) 'Devnull)
          ((memq 'Staff (context-setting definition 'aliases)) 'Staff)
          (else 'StaffGroup))))

;; Gives a \midi block the contexts that only the layout defines, and lets the same contexts hold them.
(define (add-layout-contexts! block layout)
  (define (add! name definition)
    (let* ((known (ly:output-def-lookup block name #f))
           (base (or known (ly:output-def-lookup block (standard-context-like definition))))
           (accepted (lset-difference eq? (context-setting definition 'accepts) (context-setting base 'accepts)))
           (aliases (if known '() (context-setting definition 'aliases)))
           (changes (append `((context-name ,name))
                            (map (lambda (alias) (list 'alias alias)) aliases)
                            (map (lambda (child) (list 'accepts child)) accepted))))
      (ly:output-def-set-variable! block name (ly:context-def-modify base (ly:make-context-mod changes)))))
  (for-each (lambda (entry) (add! (car entry) (cdr entry))) (ly:output-find-context-def layout)))

;; A \midi block of its own for a score that was parsed, and printed with `layout`.
(define (midi-settings score layout)
  (let* ((partner (midi-partner score))
         (chosen (or (midi-block-of score) (and partner (midi-block-of partner)) (ly:parser-lookup '$defaultmidi)))
         (block (ly:output-def-clone chosen)))
    (add-layout-contexts! block layout)
    (change-contexts! block 'Score `(assign tempoWholesPerMinute ,(opening-tempo score partner chosen)))
    (ly:output-def-set-variable! block 'after-writing #f)
    block))
