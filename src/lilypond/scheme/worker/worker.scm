;; Replaces LilyPond's loop over its input files by a server, which calls the original loop once for each request.
;;   in:  (START-FOLDER HOME INPUT NAME CONFIG) for each score, and y or n for each conversion
;;   out: lines that start with a token, mixed with what the scores print: see worker.ts
;; The protocol uses its own file descriptors, and a score's stdin is empty, so that a score cannot disturb it.
;; worker.ts defines `token`, `takes-snapshot?` and `changes-folder?` (whether scores run outside the start folder).
;; Needs: base compatibility garbage-collector hidden-state own-postscript snapshot

(define (private-port port)
  (set-port-encoding! port "UTF-8")
  (if (defined? 'F_SETFD) (fcntl port F_SETFD FD_CLOEXEC))
  port)

(define requests (private-port (dup->inport 0)))
(define replies (map private-port (map dup->outport '(1 2))))
(dup2 (open-fdes (if (eq? PLATFORM 'windows) "NUL" "/dev/null") O_RDONLY) 0)

;; Sends a message on both stdout and stderr, so that mkly knows when it has all the earlier output of each.
(define (send! . words)
  (flush-all-ports)
  (for-each (lambda (port)
              (display (string-append token (string-join words "\x00") "\n") port)
              (force-output port))
            replies))

;; Ends the worker. If a score is under way, mkly runs it again on the plain engine.
(define (give-up! why)
  (send! "retire" why)
  (primitive-_exit 1))

;; Asks mkly to run `code` in the resident Ghostscript. Returns whether that succeeded.
(define (convert-in-mkly code)
  (send! "convert" code)
  (eqv? (read-char requests) #\y))

;; For a book with its own PostScript, or if the shared Ghostscript fails, LilyPond starts a new one.
(define (share-ghostscript!)
  (define usual-arguments (gs-cmd-args #f #f))
  (define (can-share? arguments)
    (and (not has-own-postscript?) (not reason-to-retire) (equal? arguments usual-arguments)))
  (send! "ghostscript" (car usual-arguments) (getenv "PATH") (or (getenv "GS_LIB") ""))
  (wrap! 'ly:gs-cli
         (lambda (spawn arguments code)
           (unless (and (can-share? arguments) (convert-in-mkly code))
             (spawn arguments code)))))

;; Before 2.25, LilyPond adds the start folder to its search path whenever it changes to the output folder for a file.
;; The entry cannot be removed, so a worker lets that happen for its first score only.
(define keeps-project-on-path? (and sets-path-for-each-file? changes-folder?))

;; Leaves to the plain engine any score that could notice that the search path differs from a plain run's.
(define (guard-search-path!)
  (wrap! 'ly:set-option
         (lambda (set name . value)
           (if (and in-score? (or (eq? name 'no-relative-includes) (equal? (cons name value) '(relative-includes #f))))
               (give-up! "turned relative-includes off"))
           (apply set name value)))
  (wrap! 'ly:system-font-load
         (lambda (load name)
           (if (exists? (string-append (config "projectDir") "/" name ".otf")) (give-up! "has a music font beside it"))
           (load name))))

;; The input and output names of the current score.
(define score-names '())

(define (enter-start-folder! is-first? start home)
  (chdir home)
  ;; `home` is the folder that -o names. If LilyPond is already there, it adds nothing to its search path.
  (let ((stays-home? (and keeps-project-on-path? (not is-first?) (equal? (current-folder) home))))
    (unless stays-home? (chdir start))))

(define (describe-change what)
  (and what (string-append "changed " what)))

;; Engraves one score with `engrave`, LilyPond's own loop. Returns a reason to retire, or false.
(define (engrave-next engrave is-first? start home input name run-config)
  (enter-start-folder! is-first? start home)
  (configure! run-config)
  (setenv "TMPDIR" (config "tempDir"))
  (randomize-rand-seed)
  (set! score-names (list input name))
  (let* ((watchers (watch-process))
         (failed-files (engrave (list input))))
    (close-port event-port)
    (set! event-port #f)
    (chdir home)
    (send! "done" (if (null? failed-files) "0" "1"))
    (or reason-to-retire (describe-change (first-change watchers)))))

;; With the project on its search path, LilyPond would set input-file-name to a full path, unlike in a plain run. This
;; sets the plain name, and gives LilyPond a dummy variable to set.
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
             (if keeps-project-on-path? (keep-input-name!))
             (set! in-score? #t)))

;; The original, which `wrap-score-loop!` disables between scores.
(define reset-fonts! ly:reset-all-fonts)

;; Takes the set-up that a worker does only once out of LilyPond's loop, and catches scores that would repeat it.
(define (wrap-score-loop!)
  (wrap! 'ly:parse-init (lambda (parse name) (retire-later! "called ly:parse-init") (if in-score? (parse name))))
  ;; LilyPond resets the fonts twice for each score, before it is reported as done. `serve` does it once, later.
  (wrap! 'ly:reset-all-fonts (lambda (reset) (if in-score? (reset))))
  (wrap! 'ly:parser-output-name (lambda (original . parser) (second score-names)))
  (wrap! 'session-terminate (lambda (terminate) (set! in-score? #f) (terminate)))
  (wrap! 'ly:parse-file (lambda (parse name) (if in-score? (give-up! "had another score read")) (parse name))))

(define (set-up-worker!)
  (let ((spawns-ghostscript? (and (eq? (ly:get-option 'backend) 'ps) (not (ly:get-option 'gs-api)))))
    (if spawns-ghostscript? (share-ghostscript!)))
  (reset-fonts!)
  (ly:parse-init "declarations-init.ly")
  (wrap-score-loop!)
  (if keeps-project-on-path? (guard-search-path!))
  (if takes-snapshot? (prepare-for-reuse!)))

;; Exits when mkly closes the input.
(define (read-request)
  (let ((request (read requests)))
    (if (pair? request) request (primitive-_exit 0))))

;; Collects between scores if there is much garbage, and leaves the collector off.
(define (collect-garbage-if-due!)
  (resume-collector-if! #f)
  (if (and enable-gc! (not collector-off?)) (gc))
  (set-collector! #f))

(define (serve engrave files)
  (set-up-worker!)
  (let ((restore-snapshot! (if takes-snapshot? (take-snapshot) (const "nothing")))
        (restore-deprecations! (deprecation-restorer))
        (module (current-module)))
    ;; A spare worker may wait long for its first score, and Windows cannot rename a folder that a program is in.
    (chdir "/")
    (let loop ((is-first? #t))
      (send! "ready")
      (let ((reason (apply engrave-next engrave is-first? (read-request))))
        (for-each (lambda (undo) (undo)) undo-list)
        (restore-deprecations!)
        (set-current-module module)
        ;; The snapshot puts back `collector-off?` too, so the collector must really be off by then.
        (set-collector! #f)
        (and=> (or reason (describe-change (restore-snapshot!))) give-up!))
      ;; Otherwise a text font would keep the last score's scale.
      (reset-fonts!)
      (collect-garbage-if-due!)
      (loop #f))))

;; Loads what LilyPond would load during the first score, so that the snapshot includes it.
(define (prepare-for-reuse!)
  (for-each own-module '(framework-ps output-ps clip-region))
  (resolve-module '(ice-9 pretty-print))
  (session-terminate)
  (catch-hidden-changes!))

(wrap! 'lilypond-all serve)
