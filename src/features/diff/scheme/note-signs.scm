;; Adds an engraver to each score that notes its bars, its contexts and its signs. It only listens, so the pages stay the
;; same. ../signs/read-report.ts has the kinds of row.
;; Needs: base book-contents compatibility describe-contexts describe-signs json
;; Gives: report-port sign-numbers write-row! start-report!

;; The file for the current book, if one is wanted.
(define report-port #f)
;; For each grob of the current book's movements: its number, or 0 if it is no sign.
(define sign-numbers #f)
(define sign-count 0)

(define (write-row! . fields)
  (define (as-text field)
    (cond ((string? field) (string-map (lambda (char) (if (char<? char #\space) #\space char)) field))
          ((number? field) (number->string (if (integer? field) field (exact->inexact field))))
          (else (object->string field))))
  (display (string-join (map as-text fields) "\t") report-port)
  (newline report-port))

(define (write-json-row! kind datum)
  (write-row! kind (call-with-output-string (lambda (port) (write-json datum port)))))

;; A score inside a markup may share its layout with a movement.
(define is-in-markup? #f)

(wrap! 'ly:score-embedded-format
       (lambda (format . arguments)
         (let ((was-in-markup? is-in-markup?))
           (set! is-in-markup? #t)
           (let ((output (apply format arguments)))
             (set! is-in-markup? was-in-markup?)
             output))))

(define (moment-of-bound grob side)
  (let* ((bound (and (ly:spanner? grob) (ly:spanner-bound grob side)))
         (moment (and (ly:item? bound) (grob::when bound))))
    (and (ly:moment? moment) moment)))

(define (write-sign! grob name context-number staff-number staff-size created)
  (let* ((start (or (moment-of-bound grob LEFT) created))
         (end (moment-of-bound grob RIGHT))
         (cause (ly:grob-property-data grob 'cause))
         (pitch (and (ly:stream-event? cause) (ly:event-property cause 'pitch #f)))
         (duration (and (ly:stream-event? cause) (ly:event-property cause 'duration #f))))
    (set! sign-count (1+ sign-count))
    (hashq-set! sign-numbers grob sign-count)
    (write-row! "sign" sign-count name context-number staff-number (ly:moment-main start) (ly:moment-grace start)
                (if end (ly:moment-main end) "")
                (if (ly:pitch? pitch) (+ 60 (ly:pitch-semitones pitch)) 0)
                (if (ly:duration? duration) (* (ly:duration-scale duration) (expt 2 (- (ly:duration-log duration)))) 0)
                (meaning-of grob name staff-size))))

(define (listening-engraver score)
  (let ((numbers (make-hash-table))
        (context-count 0)
        (undescribed '())
        (last-bar #f)
        (heard '()))
    (define (number-of context)
      (or (hashq-ref numbers context)
          (begin (set! context-count (1+ context-count))
                 (set! undescribed (cons context undescribed))
                 (hashq-set! numbers context context-count))))

    ;; Describing a context numbers those around it, which are then described in turn.
    (define (describe-contexts!)
      (while (pair? undescribed)
        (let ((context (car undescribed)))
          (set! undescribed (cdr undescribed))
          (write-json-row! "context" (apply json-object (cons 'begins 0) (context-fields context number-of #f))))))

    ;; The position is negative in an opening upbeat.
    (define (note-bar!)
      (let* ((position (ly:context-property score 'measurePosition ZERO-MOMENT))
             (is-upbeat? (negative? (ly:moment-main position)))
             (bar (cons (ly:context-property score 'internalBarNumber) is-upbeat?)))
        (unless (equal? bar last-bar)
          (set! last-bar bar)
          (write-row! "bar" (ly:moment-main (ly:context-current-moment score))
                      (- (ly:context-property score 'currentBarNumber 1) (if is-upbeat? 1 0))))))

    ;; A voice may change its staff, so that is noted at once.
    (define (hear! grob context)
      (let ((name (grob::name grob))
            (staff (or (ly:context-find context 'Staff) context)))
        (hashq-set! sign-numbers grob 0)
        (unless (or (memq name layout-names) (eq? (ly:context-name context) 'NullVoice))
          (let ((staff-number (number-of staff)))
            (set! heard (cons (list grob name (number-of context) staff-number (ly:context-property staff 'fontSize 0)
                                    (ly:context-current-moment score))
                              heard))))))

    (define (write-variables!)
      (let ((origins (make-hash-table)))
        (for-each (lambda (entry)
                    (let ((cause (and (eq? (second entry) 'NoteHead) (ly:grob-property (first entry) 'cause))))
                      (when (ly:stream-event? cause)
                        (hashv-set! origins (third entry)
                                    (cons (ly:event-property cause 'origin) (hashv-ref origins (third entry) '()))))))
                  heard)
        (hash-for-each (lambda (voice own) (write-json-row! "variables" (list voice (variables-holding own)))) origins)))

    (make-engraver
     ((initialize engraver) (write-row! "movement"))
     (acknowledgers ((grob-interface engraver grob source) (hear! grob (ly:translator-context source))))
     ((stop-translation-timestep engraver) (note-bar!) (describe-contexts!))
     ((finalize engraver)
      (write-variables!)
      (for-each (lambda (entry)
                  (when (and (grob::is-live? (first entry)) (is-sign? (first entry) (second entry)))
                    (apply write-sign! entry)))
                (reverse! heard))
      (set! heard '())))))

(define (sign-engraver score)
  (if (and report-port (not is-in-markup?)) (listening-engraver score) (make-engraver)))

(define (start-report! file book default-layout)
  (set! report-port (open-utf8 file "w"))
  (set! sign-numbers (make-hash-table))
  ;; Several books may share a layout, so remove the engraver first to avoid adding it twice.
  (for-each (lambda (layout) (change-contexts! layout 'Score `(remove ,sign-engraver) `(consists ,sign-engraver)))
            (delete-duplicates (map third (printed-scores book default-layout)) eq?)))
