% Logs each step's bar number, and each note, syllable, mark and the like, while a full score is engraved.
#(define (probe-log . fields)
   (let ((port (open-file (string-append (ly:parser-output-name) ".probe") "a")))
     (set-port-encoding! port "UTF-8")
     (format port "~a\n" (string-join (map (lambda (field) (format #f "~a" field)) fields) "\t"))
     (close-port port)))

% A score inside a markup is no movement.
#(define probe-depth 0)
#(let* ((lily (resolve-module '(lily)))
        (embed (module-ref lily 'ly:score-embedded-format)))
   (module-set! lily 'ly:score-embedded-format
                (lambda arguments
                  (set! probe-depth (1+ probe-depth))
                  (let ((result (apply embed arguments)))
                    (set! probe-depth (1- probe-depth))
                    result))))

#(define (probe-time context) (exact->inexact (ly:moment-main (ly:context-current-moment context))))
#(define probe-counter #f)

#(define (probe-bars context)
   (make-engraver
    ((stop-translation-timestep engraver)
     (when (and (zero? probe-depth) (eq? context (ly:context-property-where-defined context 'internalBarNumber)))
       (unless probe-counter (set! probe-counter context))
       (when (eq? probe-counter context)
         (probe-log "step" (probe-time context) (ly:context-property context 'currentBarNumber)))))
    ((finalize engraver) (when (eq? probe-counter context) (set! probe-counter #f)))))

#(define (probe-notes context)
   ;; A signature is repeated at the start, some signs belong to the bar before, and an empty staff may be hidden.
   (define passed-over
     '(break-aligned-interface coda-mark-interface jump-script-interface lyric-repeat-count-interface rest-interface))
   (define (log-grob engraver grob source)
     (let* ((cause (ly:grob-property grob 'cause))
            (origin (and (ly:stream-event? cause) (ly:event-property cause 'origin))))
       (when (and (zero? probe-depth) (ly:input-location? origin) (null? (lset-intersection eq? passed-over (ly:grob-interfaces grob))))
         (apply probe-log "note" (probe-time context) (ly:input-file-line-char-column origin)))))
   (when (zero? probe-depth) (probe-log "movement"))
   `((acknowledgers (item-interface . ,log-grob))))

\layout {
  \context { \Score \consists #probe-notes \consists #probe-bars }
  \context { \Staff \consists #probe-bars }
}
