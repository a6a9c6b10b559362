;; Replaces LilyPond's loop over its input files by one that engraves whatever mkly asks for, through that very loop.
;;   in:  (START-FOLDER HOME INPUT NAME CONFIG) for each score, and y or n for each conversion
;;   out: lines that start with a token, among what the scores print: see worker.ts
;; A score gets an empty input, and the messages have descriptors of their own, so that it cannot disturb them.
;; Needs: base compatibility garbage-collector hidden-state snapshot

(define (private-port port)
  (set-port-encoding! port "UTF-8")
  (if (defined? 'F_SETFD) (fcntl port F_SETFD FD_CLOEXEC))
  port)

(define requests (private-port (dup->inport 0)))
(define replies (map private-port (map dup->outport '(1 2))))
(dup2 (open-fdes (if (eq? PLATFORM 'windows) "NUL" "/dev/null") O_RDONLY) 0)

(define (send! . words)
  (flush-all-ports)
  (for-each (lambda (port)
              (display (string-append token (string-join words "\x00") "\n") port)
              (force-output port))
            replies))

;; mkly takes this for the engine's fault, and turns to the plain one.
(define (give-up! why)
  (send! "retire" why)
  (primitive-_exit 1))

;; A book with PostScript of its own gets a Ghostscript of its own, and so does any conversion that fails.
(define has-own-postscript? #f)

(define (share-ghostscript!)
  (define arguments (gs-cmd-args #f #f))
  (define (watched entry)
    (if (memq (car entry) '(embedded-ps eps-file))
        (cons (car entry) (lambda given (set! has-own-postscript? #t) (apply (cdr entry) given)))
        entry))
  (send! "ghostscript" (car arguments) (getenv "PATH") (or (getenv "GS_LIB") ""))
  (wrap! 'ly:make-paper-outputter (lambda (make port alist . more) (apply make port (map watched alist) more)))
  (wrap! 'ly:gs-cli
         (lambda (spawn wanted code)
           (if (or has-own-postscript? reason-to-retire (not (equal? wanted arguments))
                   (begin (send! "convert" code) (not (eqv? (read-char requests) #\y))))
               (spawn wanted code)))))

;; Before 2.25, LilyPond puts the project on its search path only as it comes to the first score, and for good.
(define (hide-search-path!)
  (wrap! 'ly:set-option
         (lambda (set name . value)
           (if (and in-score? (or (eq? name 'no-relative-includes) (equal? (cons name value) '(relative-includes #f))))
               (give-up! "turned relative-includes off"))
           (apply set name value)))
  (wrap! 'ly:system-font-load
         (lambda (load name)
           (if (exists? (string-append (config "projectDir") "/" name ".otf")) (give-up! "has a music font beside it"))
           (load name))))

(define (engrave-next engrave is-first? start home input name run-config)
  (chdir home)
  ;; From the folder that -o names, LilyPond does not lengthen its search path again.
  (if (or is-first? (not (and sets-path-for-each-file? changes-folder? (equal? (current-folder) home)))) (chdir start))
  (configure! run-config)
  (setenv "TMPDIR" (config "tempDir"))
  (randomize-rand-seed)
  (set! score-names (list input name))
  (let* ((watchers (watch-process))
         (failed (engrave (list input))))
    (close-port event-port)
    (set! event-port #f)
    (chdir home)
    (send! "done" (if (null? failed) "0" "1"))
    (or reason-to-retire (and=> (any (lambda (changed) (changed)) watchers) (lambda (what) (string-append "changed " what))))))

(define score-names '())

;; With the project on its search path, LilyPond is about to define input-file-name in full. It gets a spare variable.
(define (keep-input-name!)
  (let ((original module-make-local-var!))
    (module-define! (current-module) 'input-file-name (first score-names))
    (wrap! 'module-make-local-var!
           (lambda (make module name)
             (if (eq? name 'input-file-name)
                 (begin (set! module-make-local-var! original) (make-undefined-variable))
                 (make module name))))))

(add-hook! on-score
           (lambda ()
             (chdir (config "workDir"))
             (if (and sets-path-for-each-file? changes-folder?) (keep-input-name!))
             (set! in-score? #t)))

(define (serve engrave files)
  (define reset-fonts! ly:reset-all-fonts)
  (if (and (eq? (ly:get-option 'backend) 'ps) (not (ly:get-option 'gs-api))) (share-ghostscript!))
  (reset-fonts!)
  (ly:parse-init "declarations-init.ly")
  (wrap! 'ly:parse-init (lambda (parse name) (retire-later! "called ly:parse-init") (if in-score? (parse name))))
  ;; LilyPond would do it twice for each score, and before it counts as done. Once is needed: a text font keeps its scale.
  (wrap! 'ly:reset-all-fonts (lambda (reset) (if in-score? (reset))))
  (wrap! 'ly:parser-output-name (lambda (original . parser) (second score-names)))
  (wrap! 'session-terminate (lambda (terminate) (set! in-score? #f) (terminate)))
  (wrap! 'ly:parse-file (lambda (parse name) (if in-score? (give-up! "had another score read")) (parse name)))
  (if (and sets-path-for-each-file? changes-folder?) (hide-search-path!))
  (if takes-snapshot? (prepare-for-reuse!))
  (let ((restore! (if takes-snapshot? (take-snapshot) (const "nothing")))
        (module (current-module)))
    (let loop ((is-first? #t))
      (send! "ready")
      (let* ((request (read requests))
             (why (if (pair? request) (apply engrave-next engrave is-first? request) (primitive-_exit 0))))
        (for-each (lambda (undo) (undo)) undo-list)
        (set-current-module module)
        (set-collector! #f)
        (cond (why (give-up! why))
              ((restore!) => (lambda (what) (give-up! (string-append "changed " what)))))
        (reset-fonts!)
        (resume-collector-if! #f)
        (if (and enable-gc! (not collector-off?)) (gc))
        (set-collector! #f)
        (loop #f)))))

(define (prepare-for-reuse!)
  (for-each own-module '(framework-ps output-ps clip-region))
  (resolve-module '(ice-9 pretty-print))
  (session-terminate)
  (catch-hidden-changes!))

(wrap! 'lilypond-all serve)
