;; Makes up for what LilyPond's engravers do not do under skipTypesetting. It replaces nothing.
;; These engravers are added only to the layout of an excerpt.
;; Needs: book-contents compatibility open-spans timeline
;; Gives: add-engravers! counts-bars? skipping-layout

;; An incipit is a separate score, engraved after the movement with the same layout. It must not get these engravers.
(define in-movement? #f)

(define (add-engravers! layout name . engravers)
  (for-each (lambda (engraver)
              (change-contexts! layout name `(consists ,(lambda (context) (if in-movement? (engraver context) '())))))
            engravers))

;; Score engraver: skips everything before `from`. Grace notes at that time belong to the passage.
(define (skip-engraver from)
  (lambda (context)
    (let ((first-column #f))
      (make-engraver
       ((initialize engraver) (ly:context-set-property! context 'skipTypesetting (positive? from)))
       ((finalize engraver) (set! in-movement? #f))
       ((start-translation-timestep engraver)
        (ly:context-set-property! context 'skipTypesetting (and (positive? from) (< (now context) from))))
       ((stop-translation-timestep engraver)
        (unless (or first-column (skipping? context))
          (set! first-column (ly:context-property context 'currentCommandColumn))
          (ly:grob-set-property! first-column 'line-break-permission 'allow)
          ;; Instruments get their full names only at time 0. The spacing, which needs the true time, is done by then.
          (ly:grob-set-property! first-column 'after-line-breaking
                                 (lambda (column) (ly:grob-set-property! column 'when ZERO-MOMENT)))))))))

;; Lets alternatives share bar numbers while LilyPond skips. It acts in the context that counts the bars.
(define (numbering-engraver context)
  (let ((number-at-first #f))
    (make-engraver
     (listeners
      ((alternative-event engraver event)
       (when (and (counts-bars? context) (symbol? (ly:context-property context 'alternativeNumberingStyle)))
         (case (ly:event-property event 'alternative-dir)
           ((-1) (set! number-at-first (ly:context-property context 'currentBarNumber)))
           ((0) (when number-at-first (ly:context-set-property! context 'currentBarNumber number-at-first))))))))))

(define (counts-bars? context)
  (eq? context (ly:context-property-where-defined context 'internalBarNumber)))

;; Staff engraver: shows the key at the start of the passage, and repeats a skipped \ottava or \stopStaff there.
(define (staff-state-engraver context)
  (let ((held '())
        (was-skipping? #f))
    (define (remember! event holds?)
      (set! held (alist-delete (class-of-event event) held))
      (when (and holds? (skipping? context)) (set! held (acons (class-of-event event) event held))))
    (make-engraver
     (listeners
      ((ottava-event engraver event) (remember! event #t))
      ((staff-span-event engraver event) (remember! event (eqv? (ly:event-property event 'span-direction) STOP))))
     ((pre-process-music engraver)
      (when (and was-skipping? (not (skipping? context)))
        (ly:context-set-property! context 'lastKeyAlterations '())
        (for-each (lambda (entry) (ly:broadcast (ly:context-event-source context) (cdr entry))) held))
      (set! was-skipping? (skipping? context))))))

;; A chord grid's engraver assumes that every time step was engraved, so this hides the skipped ones from it.
(define (without-skipped-steps engraver)
  (lambda (context)
    (map (lambda (method)
           (if (memq (car method) '(stop-translation-timestep finalize))
               (cons (car method) (lambda (self) (unless (skipping? context) ((cdr method) self))))
               method))
         (engraver context))))

;; A copy of a layout, for one run that skips to `from`. `to` is false unless the music is cut short there.
(define (skipping-layout layout from to)
  (let ((copy (ly:output-def-clone layout)))
    (set! in-movement? #t)
    (add-engravers! copy 'Score (skip-engraver from) numbering-engraver)
    (when to (add-engravers! copy 'Score end-engraver))
    (add-engravers! copy 'Staff numbering-engraver staff-state-engraver)
    (add-engravers! copy 'Voice (span-engraver to) (tie-engraver to))
    (change-contexts! copy 'Staff '(remove Skip_typesetting_engraver) '(remove Ambitus_engraver))
    (change-contexts! copy 'Voice '(remove Ambitus_engraver))
    (change-contexts! copy 'ChordGrid '(remove Chord_square_engraver)
                      `(consists ,(without-skipped-steps (module-ref lily 'Chord_square_engraver))))
    copy))
