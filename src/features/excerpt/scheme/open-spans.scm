;; Engravers for slurs, hairpins, ties and the like that cross a cut. They replace nothing, and are added only to
;; the layout of an excerpt.
;; Needs: book-contents timeline
;; Gives: span-engraver tie-engraver end-engraver

;; Identifies a slur, hairpin or other span among those that are open.
(define (span-key event)
  (cons (if (ly:in-event-class? event 'span-dynamic-event) 'dynamic (class-of-event event))
        (ly:event-property event 'spanner-id)))

(define (copy-event event . properties)
  (let ((copy (ly:event-deep-copy event)))
    (let loop ((rest properties))
      (when (pair? rest)
        (ly:event-set-property! copy (car rest) (cadr rest))
        (loop (cddr rest))))
    copy))

;; Voice engraver: restarts spans that are open at the start of the passage, and ends those that are open at `to`. While
;; LilyPond skips, it also sets the melisma properties, so that lyrics stay aligned.
(define (span-engraver to)
  (lambda (context)
    (let ((open '())
          (started '())
          (carried-in '())
          (carried-out '())
          (was-skipping? #f))
      (define (broadcast! event) (ly:broadcast (ly:context-event-source context) event))
      (define (close! key) (set! open (alist-delete key open)))
      (define (open? class) (pair? (filter (lambda (entry) (eq? (caar entry) class)) open)))
      (define (mark-melismata!)
        (ly:context-set-property! context 'slurMelismaBusy (open? 'slur-event))
        (ly:context-set-property! context 'beamMelismaBusy
                                  (and (open? 'beam-event) (not (eq? #t (ly:context-property context 'autoBeaming))))))
      ;; A slur that reaches the edge of the system looks as it does at a line break.
      (define (bind-to-edge! slur side events)
        (when (memq (event-cause slur) events)
          (ly:spanner-set-bound! slur side (ly:context-property context 'currentCommandColumn))))
      (make-engraver
       (listeners
        ((absolute-dynamic-event engraver event) (close! (cons 'dynamic (ly:event-property event 'spanner-id))))
        ((span-event engraver event)
         (cond ((memq (class-of-event event) '(staff-span-event volta-span-event tremolo-span-event)))
               ((eqv? (ly:event-property event 'span-direction) STOP) (close! (span-key event)))
               ((eqv? (ly:event-property event 'span-direction) START)
                (close! (span-key event))
                (set! started (acons (span-key event) event started))))))
       ((start-translation-timestep engraver) (when was-skipping? (mark-melismata!)))
       ((pre-process-music engraver)
        (when (and was-skipping? (not (skipping? context)))
          (set! carried-in (map cdr open))
          (for-each broadcast! carried-in))
        (when (and to (>= (now context) to))
          (set! carried-out (map cdr open))
          (for-each (lambda (event) (broadcast! (copy-event event 'span-direction STOP))) carried-out)))
       (acknowledgers ((slur-interface engraver slur source) (bind-to-edge! slur LEFT carried-in)))
       (end-acknowledgers ((slur-interface engraver slur source) (bind-to-edge! slur RIGHT carried-out)))
       ((stop-translation-timestep engraver)
        (set! open (append started open))
        (set! started '())
        (when (and was-skipping? (not (skipping? context)) (not (open? 'beam-event)))
          (ly:context-set-property! context 'beamMelismaBusy #f))
        (set! was-skipping? (skipping? context)))))))

;; Voice engraver: a tie across either cut becomes a \repeatTie or a \laissezVibrer.
(define (tie-engraver to)
  (lambda (context)
    (let ((notes '())
          (ties-all? #f)
          (skipped-ties '()))
      (define (tied? note)
        (or ties-all?
            (any (lambda (mark) (ly:in-event-class? mark 'tie-event)) (ly:event-property note 'articulations))))
      (define (end-of note) (+ (now context) (length-of (ly:event-property note 'music-cause))))
      (define (add-half-tie! note class)
        (let ((half-tie (ly:make-stream-event (ly:make-event-class class) '())))
          (ly:event-set-property! note 'articulations (cons half-tie (ly:event-property note 'articulations)))))
      (make-engraver
       (listeners
        ((note-event engraver event) (set! notes (cons event notes)))
        ((tie-event engraver event) (set! ties-all? #t)))
       ((start-translation-timestep engraver)
        (set! skipped-ties (filter (lambda (tie) (>= (cdr tie) (now context))) skipped-ties))
        (when (pair? skipped-ties) (ly:context-set-property! context 'tieMelismaBusy #t)))
       ((process-music engraver)
        (for-each (lambda (note)
                    (when (assoc (ly:event-property note 'pitch) skipped-ties) (add-half-tie! note 'repeat-tie-event))
                    (when (and to (tied? note) (>= (end-of note) to)) (add-half-tie! note 'laissez-vibrer-event)))
                  notes))
       ((stop-translation-timestep engraver)
        (when (pair? notes)
          (set! skipped-ties
                (append (filter (lambda (tie) (> (cdr tie) (now context))) skipped-ties)
                        (map (lambda (note) (cons (ly:event-property note 'pitch) (end-of note)))
                             (if (skipping? context) (filter tied? notes) '())))))
        (set! notes '())
        (set! ties-all? #f))))))

;; Score engraver: a spanner that ends at the cut would reach past the last bar line, so this ends it on the bar line.
(define (end-engraver context)
  (let ((spanners '()))
    (make-engraver
     (acknowledgers ((spanner-interface engraver spanner source) (set! spanners (cons spanner spanners))))
     ((finalize engraver)
      (for-each (lambda (spanner)
                  (when (eq? (ly:spanner-bound spanner RIGHT #f) (ly:context-property context 'currentMusicalColumn))
                    (ly:spanner-set-bound! spanner RIGHT (ly:context-property context 'currentCommandColumn))))
                (filter grob::is-live? spanners))))))
