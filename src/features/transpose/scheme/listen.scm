;; Learns on which staff and in which key each note stands. Only LilyPond knows that. It replaces nothing.
;; Needs: intervals parts run-idly
;; Gives: hearing-part hearing-own-interval hearing-sharps listen-to

;; Where a leaf of the music was heard. `own-interval` is the \transposition there, and `sharps` the key signature.
(define hearing-type (make-record-type 'hearing '(part own-interval sharps)))
(define make-hearing (record-constructor hearing-type))
(define hearing-part (record-accessor hearing-type 'part))
(define hearing-own-interval (record-accessor hearing-type 'own-interval))
(define hearing-sharps (record-accessor hearing-type 'sharps))

;; Returns the parts in the order of their first events, and a vector with the hearings of each of so many leaves.
(define (listen-to music layout leaf-count)
  (let ((hearings (make-vector leaf-count '()))
        (starts (make-hash-table))
        ;; Each staff, paired with its part.
        (parts '())
        ;; The one of those that chord names take their key from.
        (leader #f))
    (define (leads? part)
      (and (pitched-part? part) (or (not leader) (and (part-first-key part) (not (part-first-key (cdr leader)))))))

    (define (meet! event voice)
      (let ((staff (staff-of voice)))
        (unless (assq staff parts)
          (set! parts (acons staff (new-part staff voice (hashq-ref starts staff) event) parts)))
        (let ((entry (assq staff parts)))
          (when (ly:pitch? (ly:event-property event 'tonic)) (hear-key! (cdr entry) event voice))
          (when (leads? (cdr entry)) (set! leader entry)))))

    (define (sharps-for part voice)
      (if (and leader (not (pitched-part? part)))
          (+ (part-sharps (cdr leader))
             (fifths-in (subtract-interval (own-interval-in (car leader)) (own-interval-in voice))))
          (part-sharps part)))

    (define (hear! event voice)
      (let* ((staff (staff-of voice))
             (part (assq-ref parts staff))
             (leaf (ly:event-property event 'mkly-leaf)))
        (when (ly:pitch? (ly:event-property event 'pitch)) (hear-note! part event staff voice))
        (when (index? leaf)
          (let ((hearing (make-hearing part (own-interval-in voice) (sharps-for part voice))))
            (vector-set! hearings leaf (cons hearing (vector-ref hearings leaf)))))))

    (run-idly music layout
              (lambda (context) (hashq-set! starts context (ly:context-current-moment context)))
              (lambda (heard)
                ;; Every key of this step must be known before any of its notes.
                (for-each (lambda (entry) (meet! (car entry) (cdr entry))) heard)
                (for-each (lambda (entry) (hear! (car entry) (cdr entry))) heard)))
    (values (reverse (map cdr parts)) hearings)))
