;; Describes the staves, voices and lyrics of a score, for ../parts/ to name them. It replaces nothing in LilyPond.
;; Needs: read-text remember-books
;; Gives: own-property variables-holding context-fields

(define (own-property context name)
  (and (eq? (ly:context-property-where-defined context name) context) (ly:context-property context name)))

(define (source-place origin)
  (and (ly:input-location? origin) (ly:input-both-locations origin)))

;; For the place of each note in the source: the variables that hold it, each as a list of its name and its size.
(define (variables-by-place module)
  (let ((table (make-hash-table)))
    (define (add-variable! name variable)
      (if (and (variable-bound? variable) (ly:music? (variable-ref variable)))
          (let* ((notes (extract-typed-music (variable-ref variable) 'note-event))
                 (entry (list name (length notes))))
            (for-each (lambda (note)
                        (let* ((place (source-place (ly:music-property note 'origin)))
                               (known (hash-ref table place '())))
                          (if (and place (not (memq entry known))) (hash-set! table place (cons entry known)))))
                      notes))))
    (module-for-each add-variable! module)
    table))

;; Made on the first call.
(define variables-table #f)

(define (variables-of-score)
  (if (not variables-table) (set! variables-table (variables-by-place score-module)))
  variables-table)

(define most-notes-to-sample 24)

;; The variables that hold a good share of these notes, from the smallest to the largest.
(define (variables-holding origins)
  (let* ((all (list->vector origins))
         (count (min most-notes-to-sample (vector-length all)))
         (sample (map (lambda (index) (vector-ref all (quotient (* index (vector-length all)) count))) (iota count)))
         (hits (append-map (lambda (origin) (hash-ref (variables-of-score) (source-place origin) '())) sample))
         (common (filter (lambda (entry) (> (* 4 (length (filter (lambda (hit) (eq? hit entry)) hits))) count))
                         (delete-duplicates hits eq?))))
    (map car (sort common (lambda (one other) (< (cadr one) (cadr other)))))))

;; What is known of a context at its first note or syllable. `number-of` gives each context its number.
(define (context-fields context number-of origin)
  (let ((parent (ly:context-parent context))
        (voice (own-property context 'associatedVoiceContext)))
    `((number . ,(number-of context))
      (parent . ,(and parent (number-of parent)))
      (isStaff . ,(eq? (ly:context-find context 'Staff) context))
      (type . ,(ly:context-name context))
      ;; LilyPond gives some contexts that have no id the word "\new".
      (id . ,(if (equal? (ly:context-id context) "\\new") "" (ly:context-id context)))
      (name . ,(text-of (or (own-property context 'instrumentName) (own-property context 'vocalName))))
      (shortName . ,(text-of (or (own-property context 'shortInstrumentName) (own-property context 'shortVocalName))))
      (clef . ,(ly:context-property context 'clefGlyph "clefs.G"))
      (isSmall . ,(let ((size (own-property context 'fontSize))) (and (number? size) (negative? size))))
      (follows . ,(and (ly:context? voice) (number-of voice)))
      (place . ,(file-and-line origin)))))
