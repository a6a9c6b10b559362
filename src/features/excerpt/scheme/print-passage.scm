;; Engraves one passage instead of all the books, once LilyPond has parsed the whole file without an error.
;; This is safe because it works on copies, and writes only the excerpt.
;; Needs: base book-contents choose compatibility garbage-collector skipping survey thin timeline

(define movements '())

(define process-book (module-ref lily 'ly:book-process))

(define (collect-movements! process book default-paper default-layout name)
  (define (collect! score part layout)
    (let ((movement (make-movement (1+ (length movements)) score part book (or (own-paper book) default-paper) layout)))
      (set! movements (cons movement movements))))
  (for-each (lambda (printed) (apply collect! printed)) (printed-scores book default-layout)))

(define (own-paper book)
  (and (ly:output-def? (ly:book-paper book)) (ly:book-paper book)))

(wrap! '(ly:book-process ly:book-process-to-systems) collect-movements!)

;; A copy of a paper or layout, without the settings that suit only a whole book or that write extra files.
(define (for-excerpt definition)
  (let ((copy (ly:output-def-clone definition)))
    (for-each (lambda (name) (ly:output-def-set-variable! copy name #f))
              '(bookTitleMarkup page-count system-count systems-per-page min-systems-per-page page-post-process))
    (ly:output-def-set-variable! copy 'ragged-last-bottom #t)
    (unless (memq (ly:output-def-lookup copy 'page-breaking)
                  (list ly:one-line-breaking ly:one-line-auto-height-breaking ly:one-page-breaking))
      (ly:output-def-set-variable! copy 'page-breaking ly:minimal-breaking))
    copy))

(define (engrave-alone movement music layout)
  (let* ((score (ly:make-score music))
         (part (movement-part movement))
         (book (ly:make-book (for-excerpt (movement-paper movement)) (ly:book-header (movement-book movement)))))
    (ly:score-add-output-def! score (for-excerpt layout))
    (when (module? (ly:score-header (movement-score movement)))
      (ly:score-set-header! score (ly:score-header (movement-score movement))))
    (if (eq? part (movement-book movement))
        (ly:book-add-score! book score)
        (ly:book-add-bookpart! book (ly:make-book (for-excerpt (or (own-paper part) (movement-paper movement)))
                                                   (ly:book-header part) score)))
    (process-book book (movement-paper movement) layout (ly:parser-output-name))))

;; A slur or a pedal that began earlier than this is not shown.
(define whole-notes-to-look-back 16)

;; A longer passage makes too much garbage to leave the collector off.
(define max-bars-without-collector 32)

;; Whether long notes are printed as tied ones, bar by bar.
(define (splits-notes? music layout)
  (or (any (lambda (entry) (memq 'Completion_heads_engraver (ly:context-def-lookup (cdr entry) 'consists)))
           (ly:output-find-context-def layout 'Voice))
      (let search ((music music))
        (or (member '(consists Completion_heads_engraver) (ly:music-property music 'property-operations))
            (member '(consists "Completion_heads_engraver") (ly:music-property music 'property-operations))
            (any search (children music))))))

(define (engrave-passage movement first last)
  (emit! "cutting" (movement-number movement))
  (let* ((bars (bars-of movement))
         (music (movement-music movement))
         (from (car (vector-ref bars first)))
         (to (and (< (1+ last) (vector-length bars)) (car (vector-ref bars (1+ last)))))
         (layout (skipping-layout (movement-layout movement) from to))
         ;; Lyrics are aligned by counting notes, so no earlier note may be dropped.
         (needed-from (if (has-lyrics? music) 0 (- from whole-notes-to-look-back)))
         (splits? (delay (splits-notes? music layout)))
         (on-crossing (lambda () (when (force splits?) (error "a note that LilyPond splits crosses the cut"))))
         (cut (make-simultaneous-music (list (thin music needed-from from (or to +inf.0) on-crossing) (silence from))))
         (first-number #f)
         (last-time 0))
    (resume-collector-if! (> (- last first) max-bars-without-collector))
    (when to (ly:music-set-property! cut 'length (ly:make-moment to)))
    (watch-bars! layout (lambda (time number . _)
                          (set! last-time time)
                          (when (= time from) (set! first-number number))))
    (engrave-alone movement cut layout)
    (unless (and (eqv? first-number (cdr (vector-ref bars first))) (eqv? last-time (or to last-time)))
      (error "the bars are not those that were found"))
    (emit! "passage" (movement-number movement) first last first-number (cdr (vector-ref bars last)))))

(define (engrave-excerpt)
  (for-each (lambda (name) (ly:set-option name #f)) '(warning-as-error crop preview clip-systems))
  (for-each (lambda (name) (ly:set-option name #t)) '(point-and-click print-pages))
  (resume-collector-if! (requested "whole"))
  (let ((all (reverse movements)))
    (if (requested "whole")
        (let ((movement (list-ref all (1- (requested "whole")))))
          (emit! "whole" (requested "whole"))
          (engrave-alone movement (movement-music movement) (movement-layout movement)))
        (let ((chosen (choose-passage all)))
          (if chosen (apply engrave-passage chosen) (emit-available! all))))))

;; init.ly ends with this call, unless there was an error.
(wrap! 'ly:parser-clear-error
       (lambda (clear . parser)
         (apply clear parser)
         (when (and (null? parser) (called-by-init?)) (engrave-excerpt))))
