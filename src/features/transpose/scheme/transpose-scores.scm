;; Transposes each score of a book when its music is first needed, and each score in a markup but an incipit.
;; This is safe because the score has been parsed by then, so its own Scheme has seen the music as it was written.
;; Needs: base choose-intervals compatibility divert-books intervals move-music name-instrument parts unmovable

;; The scores of the books so far that have not been transposed, in order. Each is paired with its layout.
(define waiting-scores '())

;; The interval of --transpose. The first score that has pitches decides it.
(define file-shift #f)

(define (has-pitches? part) (and (part-has-notes? part) (not (memq (part-kind part) '(drums rhythm)))))

(define (shift-of-file parts)
  (when (and (not file-shift) (any has-pitches? parts)) (set! file-shift (shift-for parts)))
  (or file-shift (shift-for parts)))

;; A score's music cannot be replaced, so the old expression takes on the properties of the new one.
(define (replace-music! old new)
  (define (copy! name) (ly:music-set-property! old name (ly:music-property new name)))
  (for-each copy! (map car (append (ly:music-mutable-properties old) (ly:music-mutable-properties new))))
  ;; A score of a single note or chord has become a sequence.
  (unless (eq? (ly:music-property old 'name) (ly:music-property new 'name))
    (for-each copy! '(name types iterator-ctor elements-callback))
    (ly:music-set-property! old 'length (ly:music-length new))))

(set-object-property! 'mkly-transposed 'music-type? boolean?)

;; ly:score-music without the wrapper below. It keeps an excerpt's wrapper, which preprocesses the score first.
(define untransposed-music ly:score-music)

(define (transpose-score! score default-layout)
  (let ((music (untransposed-music score))
        (layout (or (find layout? (ly:score-output-defs score)) default-layout)))
    (unless (or (ly:score-error? score) (not (ly:music? music)) (ly:music-property music 'mkly-transposed #f))
      (replace-music! music (transposed-copy music layout shift-of-file))
      (ly:music-set-property! music 'mkly-transposed #t))))

(define (transpose-waiting! entry)
  (set! waiting-scores (delq entry waiting-scores))
  (transpose-score! (car entry) (cdr entry)))

;; An excerpt needs only one score, but that must move like the first.
(define (find-file-shift!)
  (when (and (not file-shift) (pair? waiting-scores))
    (transpose-waiting! (car waiting-scores))
    (find-file-shift!)))

(define (transpose-if-waiting! score)
  (when (assq score waiting-scores) (find-file-shift!))
  (and=> (assq score waiting-scores) transpose-waiting!))

(define (scores-with-layouts book outer-layout)
  (let ((layout (or (own-layout book) outer-layout)))
    (append (append-map (lambda (part) (scores-with-layouts part layout)) (reverse (ly:book-book-parts book)))
            (map (lambda (score) (cons score layout)) (reverse (filter ly:score? (ly:book-scores book)))))))

(wrap! '(ly:book-process ly:book-process-to-systems)
       (lambda (process book default-paper default-layout name)
         (set! waiting-scores (append waiting-scores (scores-with-layouts book default-layout)))
         (process book default-paper default-layout name)))

(wrap! 'ly:score-music
       (lambda (original score)
         (transpose-if-waiting! score)
         (original score)))

(add-hook! before-book
           (lambda (book default-paper default-layout)
             (for-each transpose-if-waiting! (map car (scores-with-layouts book default-layout)))
             (when (for-instrument?) (name-instrument! book default-paper))))

;; The name of the grob whose markup is being made, if its callback is in Scheme.
(define grob-of-markup #f)

(wrap! 'grob-interpret-markup
       (lambda (interpret grob text)
         (let ((outer grob-of-markup))
           (set! grob-of-markup (grob::name grob))
           (let ((stencil (interpret grob text)))
             (set! grob-of-markup outer)
             stencil))))

;; An incipit is any music in the place of the instrument's name.
(define (in-incipit?) (eq? grob-of-markup 'InstrumentName))

(wrap! 'ly:score-embedded-format
       (lambda (engrave score layout)
         (unless (in-incipit?)
           (find-file-shift!)
           (transpose-score! score layout))
         (engrave score layout)))

;; Only a score's own Scheme calls this, to engrave music that is in no score.
(wrap! 'ly:format-output
       (lambda (format-output context)
         (unless (in-incipit?) (report-unmoved! "late" #f))
         (format-output context)))

;; This also sees the diagrams between the scores, which have no line.
(wrap! 'make-fret-diagram
       (lambda (draw . arguments)
         (when (and file-shift (changes-key? file-shift) (not (for-instrument?)) (not (eq? grob-of-markup 'FretBoard)))
           (report-unmoved! "diagram" #f))
         (if (and (for-instrument?) (not (eq? grob-of-markup 'FretBoard))) empty-stencil (apply draw arguments))))
