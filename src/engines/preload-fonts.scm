;; Replaces the loading of the music fonts for each file by one loading before the forks.
;; This is safe because each child has its own copy, and LilyPond's resets are skipped only where nothing has changed.

(use-modules (ice-9 ftw))

;; Pango starts threads, which a fork would lose. Before 1.52 they soon end, and later they wait for more work.
(define (threads-end?)
  (let wait ((tries 50))
    (or (= (length (scandir "/proc/self/task")) 3) ; ., .. and this thread
        (and (positive? tries) (begin (usleep 2000) (wait (1- tries)))))))

;; Every score reads the tables of these music fonts.
(define music-fonts (map (lambda (size) (format #f "emmentaler-~a" size)) '(11 13 14 16 18 20 23)))

;; LilyPond resets its fonts before and after each file, which a child has no need of once they are warm.
(define skips-reset? #f)

(define (warm-fonts! fork-safe?)
  (cond (fonts-from-scheme?
         (ly:reset-all-fonts)
         (let* ((file (lambda (name) (find-on-path (string-append name ".otf"))))
                (fonts (map (lambda (name) (cons (file name) (ly:system-font-load name))) music-fonts)))
           (wrap! 'ly:system-font-load
                  (lambda (load name) (or (assoc-ref fonts (file name)) (load name))))))
        ((fork-safe?)
         (ly:reset-all-fonts)
         (for-each ly:system-font-load music-fonts)
         (set! skips-reset? #t)))
  (false-if-exception (threads-end?))
  (add-hook! on-score (lambda () (set! skips-reset? #f)))
  (wrap! 'session-terminate (lambda (terminate) (terminate) (set! skips-reset? #t)))
  (wrap! 'ly:reset-all-fonts (lambda (reset) (unless skips-reset? (reset)))))
