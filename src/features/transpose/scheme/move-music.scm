;; Makes a transposed copy of a score's music. It replaces nothing in LilyPond.
;; A leaf is a note, a chord, a rest or a key. Each gets a number, is listened for, and moves by an interval of its own.
;; Needs: choose-intervals intervals listen set-up-parts unmovable
;; Gives: transposed-copy

;; Without a type, LilyPond would refuse these properties under -dcheck-internal-types.
(set-object-property! 'mkly-leaf 'music-type? integer?)
(set-object-property! 'mkly-moved 'music-type? boolean?)

(define (music-inside music)
  (let ((element (ly:music-property music 'element))
        (others (append (ly:music-property music 'elements) (ly:music-property music 'articulations))))
    (if (ly:music? element) (cons element others) others)))

;; A tremolo counts its own notes, so nothing may be put inside it.
(define (leaf? music)
  (or (music-is-of-type? music 'event)
      (memq (ly:music-property music 'name) '(EventChord MultiMeasureRestMusic TremoloRepeatedMusic))))

;; A quote moves like the leaves under it, but \skip sends no event. A spacer does, and prints nothing either.
(define (make-skips-heard! music)
  (define (as-spacer each)
    (if (eq? (ly:music-property each 'name) 'SkipMusic)
        (make-music 'SkipEvent 'duration (ly:music-property each 'duration))
        each))
  (ly:music-set-property! music 'element (music-map as-spacer (ly:music-property music 'element))))

;; Calls `visit-leaf` with each leaf and its number, and `visit-other` with all the music around the leaves. Returns the
;; number of leaves.
(define (walk-leaves music visit-leaf visit-other)
  (let walk ((music music) (count 0))
    (cond ((leaf? music) (visit-leaf music count) (1+ count))
          (else (when (eq? (ly:music-property music 'name) 'QuoteMusic) (make-skips-heard! music))
                (visit-other music)
                (fold walk count (music-inside music))))))

(define (number-leaf! music number)
  (ly:music-set-property! music 'mkly-leaf number)
  (for-each (lambda (inner) (number-leaf! inner number)) (music-inside music)))

;; The numbers go on a copy. Two voices may have the same tie or key, but LilyPond warns unless the events are equal.
(define (listen-to-copy original layout)
  (define (disarm! music)
    (when (music-is-of-type? music 'apply-context) (ly:music-set-property! music 'procedure noop)))
  (let* ((music (ly:music-deep-copy original))
         (count (walk-leaves music number-leaf! disarm!)))
    (listen-to music layout count)))

;; The events of a quote were recorded long before, and LilyPond moves them as it plays them.
(define (mark-quoted-events! events)
  (define (mark! event)
    (when (or (ly:in-event-class? event 'melodic-event) (ly:in-event-class? event 'key-change-event))
      (ly:event-set-property! event 'mkly-moved #t)))
  ;; An entry is ((MOMENT . TRANSPOSITION) (EVENT . #t) ...).
  (for-each (lambda (item) (mark! (car item))) (append-map cdr (vector->list events))))

;; A table from each leaf to its number. It also marks the events of all quotes as moved.
(define (index-leaves! music)
  (let ((numbers (make-hash-table))
        (quotes '()))
    (define (remember-quote! each)
      (let ((events (ly:music-property each 'quoted-events)))
        (when (and (vector? events) (not (memq events quotes))) (set! quotes (cons events quotes)))))
    (walk-leaves music (lambda (leaf number) (hashq-set! numbers leaf number)) remember-quote!)
    (for-each mark-quoted-events! quotes)
    numbers))

;; There is no sign for a triple sharp or flat.
(define (without-triple-accidental pitch)
  (let ((alteration (ly:pitch-alteration pitch)))
    (if (<= -1 alteration 1)
        pitch
        (let* ((neighbour (ly:make-pitch 0 (+ (ly:pitch-steps pitch) (sign alteration)) 0))
               (tones (- (ly:pitch-tones pitch) (ly:pitch-tones neighbour))))
          (ly:make-pitch 0 (ly:pitch-steps neighbour) tones)))))

;; These notes have their own warning, so they must not count as made by Scheme.
(define (leave-unmoved! music interval)
  (report-untransposable! music interval)
  (for-each (lambda (event) (ly:music-set-property! event 'mkly-moved #t))
            (extract-typed-music music '(melodic-event key-change-event))))

(define (finish-leaf! music interval)
  (let ((pitch (ly:music-property music 'pitch)))
    (when (ly:pitch? pitch) (ly:music-set-property! music 'pitch (without-triple-accidental pitch)))
    (when (or (music-is-of-type? music 'melodic-event) (music-is-of-type? music 'key-change-event))
      (ly:music-set-property! music 'mkly-moved #t))
    (if (has-untransposable-notes? music)
        (report-untransposable! music interval)
        (check-music! music interval))
    (for-each (lambda (inner) (finish-leaf! inner interval)) (music-inside music))))

(define (has-untransposable-notes? music)
  (and (ly:music-property music 'untransposable #f) (pair? (extract-typed-music music 'note-event))))

(define (report-untransposable! music interval)
  (when (changes-pitch? interval)
    (report-unmoved! "untransposable" (ly:music-property music 'origin))))

;; LilyPond writes a quote at its sounding pitch plus 'quoted-transposition, or else for the staff's \transposition.
(define (move-quote! music hearing interval)
  (let ((old (ly:music-property music 'quoted-transposition (ly:pitch-negate (hearing-own-interval hearing)))))
    (ly:music-set-property! music 'quoted-transposition (add-intervals old interval))))

;; The number of the first leaf in the music that was heard.
(define (first-heard-leaf music numbers hearings)
  (let ((number (hashq-ref numbers music)))
    (if number
        (and (pair? (vector-ref hearings number)) number)
        (any (lambda (inner) (first-heard-leaf inner numbers hearings)) (music-inside music)))))

(define (warn-if-repeated! leaf heard)
  (define (is-like-first? hearing) (equal? (hearing-own-interval hearing) (hearing-own-interval (car heard))))
  (unless (or (not (for-instrument?)) (null? heard) (every is-like-first? (cdr heard)))
    (report-unmoved! "repeated" (ly:music-property leaf 'origin))))

;; `intervals` has one for each leaf that was heard. `set-ups` pairs a leaf's number with the music to put before it.
(define (move-music! root hearings intervals set-ups)
  (define numbers (index-leaves! root))
  ;; For what belongs to no part, such as a figure or a setting.
  (define usual-interval
    (let ((known (filter identity (vector->list intervals))))
      (or (find changes-key? known) (find changes-pitch? known) unison)))
  ;; For a pitch that is not heard, such as a trill's on an empty chord.
  (define last-interval usual-interval)

  (define (move-leaf! leaf)
    (let* ((number (hashq-ref numbers leaf))
           (interval (vector-ref intervals number))
           (set-up (assv-ref set-ups number)))
      (set! last-interval (or interval last-interval))
      (warn-if-repeated! leaf (vector-ref hearings number))
      (ly:music-transpose leaf last-interval)
      (finish-leaf! leaf (or interval usual-interval))
      (if set-up (make-sequential-music (append set-up (list leaf))) leaf)))

  (define (move-quote-in! music)
    (let ((number (first-heard-leaf music numbers hearings)))
      (if number
          (move-quote! music (last (vector-ref hearings number)) (vector-ref intervals number))
          (report-unmoved! "quote" (ly:music-property music 'origin)))))

  (define (move-children! music)
    (when (ly:music? (ly:music-property music 'element))
      (ly:music-set-property! music 'element (move! (ly:music-property music 'element))))
    (when (pair? (ly:music-property music 'elements))
      (ly:music-set-property! music 'elements (map-in-order move! (ly:music-property music 'elements)))))

  (define (move! music)
    (cond ((leaf? music) (move-leaf! music))
          ((eq? (ly:music-property music 'symbol) 'instrumentTransposition)
           (if (for-instrument?) (make-sequential-music '()) music))
          ((has-untransposable-notes? music) (leave-unmoved! music usual-interval) music)
          (else (check-music! music usual-interval)
                (when (vector? (ly:music-property music 'quoted-events)) (move-quote-in! music))
                (move-children! music)
                music)))

  (move! root))

;; `shift-of` is called with the score's parts, and gives the interval of --transpose.
(define (transposed-copy original layout shift-of)
  (receive (parts hearings) (listen-to-copy original layout)
    (let* ((shift (shift-of parts))
           (intervals (intervals-for parts hearings shift)))
      (count-checked-score!)
      (move-music! (ly:music-deep-copy original) hearings intervals (set-ups-for parts intervals shift)))))
