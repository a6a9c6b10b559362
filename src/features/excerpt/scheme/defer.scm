;; Defers the preprocessing of each score (repeated chords, voices, quotes and cues) until its music is first needed. An
;; excerpt never needs most movements. This is safe because only LilyPond's own steps are deferred, and they run with
;; the settings that held when the score was parsed.
;; Needs: base book-contents compatibility
;; Gives: music-as-written

(define scorify-now (module-ref lily 'scorify-music))
(define standard-steps (list-copy toplevel-music-functions))

(define (shows-only-a-part?)
  (or (ly:music? (ly:parser-lookup 'showFirstLength))
      (ly:music? (ly:parser-lookup 'showLastLength))
      (ly:get-option 'first)
      (ly:get-option 'last)))

(define (can-wait? music)
  (and (ly:music? music)
       (hash-table? (ly:parser-lookup 'musicQuotes))
       ;; A user's own step may read or change anything.
       (equal? toplevel-music-functions standard-steps)
       ;; This changes the length, which decides whether a score is a movement.
       (not (shows-only-a-part?))
       ;; Preprocessing reports music with errors, and its warnings may have to stop the run.
       (not (ly:parser-has-error?))
       (not (ly:get-option 'warning-as-error))))

;; LilyPond's variables for voices and cue clefs, which preprocessing reads and a score may change.
(define lily-settings '(direction-polyphonic-grobs general-grace-settings supported-clefs c0-pitch-alist))

;; ly:music-deep-copy copies lists too.
(define (save-lily-settings)
  (filter-map (lambda (name)
                (and (module-variable lily name) (cons name (ly:music-deep-copy (module-ref lily name)))))
              lily-settings))

(define (copy-table table)
  (let ((copy (make-hash-table)))
    (hash-for-each (lambda (key value) (hash-set! copy key value)) table)
    copy))

;; \addQuote changes the table of quotes in place.
(define (save-parser-settings)
  `((musicQuotes . ,(copy-table (ly:parser-lookup 'musicQuotes)))
    ($chord-repeat-events . ,(list-copy (ly:parser-lookup '$chord-repeat-events)))))

;; Calls `thunk` while the variables of LilyPond's module have the values in the alist `bindings`.
(define (with-lily-bindings bindings thunk)
  (define (swap!)
    (set! bindings
          (map (lambda (binding)
                 (let ((current (module-ref lily (car binding))))
                   (module-set! lily (car binding) (cdr binding))
                   (cons (car binding) current)))
               bindings)))
  (dynamic-wind swap! thunk swap!))

;; A procedure that preprocesses music as scorify-music would now.
(define (save-preprocessor)
  (let* ((parser-settings (save-parser-settings))
         (look-up-now ly:parser-lookup)
         (look-up (lambda (name) (or (assq-ref parser-settings name) (look-up-now name))))
         ;; This step would do nothing now, and must not see a length that is set later.
         (steps (delq skip-as-needed standard-steps))
         (bindings `((ly:parser-lookup . ,look-up) (toplevel-music-functions . ,steps) ,@(save-lily-settings))))
    (lambda (music)
      (with-lily-bindings bindings (lambda () (stored-music (scorify-now music)))))))

;; The parser copies a score whenever its variable is used, so the marker is on the music, which is copied too.
;; UnrelativableMusic is a neutral wrapper with the length of its element.
(define (make-placeholder music)
  (make-music 'UnrelativableMusic 'element music 'mkly-preprocess (save-preprocessor)))

(define (placeholder? music)
  (and (ly:music? music) (ly:music-property music 'mkly-preprocess #f)))

;; A score's music, whether it has been preprocessed or not.
(define (music-as-written score)
  (let ((music (stored-music score)))
    (if (placeholder? music) (ly:music-property music 'element) music)))

(define (preprocess! score)
  (let ((music (stored-music score)))
    (when (placeholder? music)
      (let ((preprocess (ly:music-property music 'mkly-preprocess)))
        (ly:music-set-property! music 'element (preprocess (ly:music-property music 'element)))
        (ly:music-set-property! music 'mkly-preprocess identity)))))

;; Without a type, LilyPond would refuse the property under -dcheck-internal-types.
(set-object-property! 'mkly-preprocess 'music-type? procedure?)

(wrap! 'ly:score-music
       (lambda (original score)
         (preprocess! score)
         (music-as-written score)))

;; This engraves a score inside a markup.
(wrap! 'ly:score-embedded-format
       (lambda (engrave score layout)
         (preprocess! score)
         (engrave score layout)))

(wrap! 'scorify-music
       (lambda (scorify music)
         (if (can-wait? music) (ly:make-score (make-placeholder music)) (scorify music))))
