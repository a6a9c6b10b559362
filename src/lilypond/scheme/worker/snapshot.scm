;; Takes a snapshot of everything that a score can reach from Scheme, to compare with later. It replaces nothing.
;; Variables, tables that were empty and the list of modules are restored. Any other change retires the worker.
;; This file is interpreted, so per-object work is left to compiled procedures: `map` with `circular-list` avoids
;; calling a lambda for each object.
;; Needs: compatibility
;; Gives: entries other-references watcher first-change in-snapshot? take-snapshot

;; Defines program? and its accessors. Loading (system vm program) for them would be slow.
(load-extension (string-append "libguile-" (effective-version)) "scm_init_programs")

(define (entries table) (hash-map->list cons table))

(define (weak-table? table) (or (weak-key-hash-table? table) (doubly-weak-hash-table? table)))

;; The results of (get object index), for each object and each index below (size object).
(define (parts-of objects size get)
  (let ((sizes (map size objects)))
    (map get (append-map make-list sizes objects) (append-map iota sizes))))

;; Leaves out classes and generic functions, whose caches change in normal use. hidden-state.scm catches new methods.
(define (records-among objects)
  (define (is-data? struct)
    (or (not (procedure? struct)) (parameter? struct) (eq? (struct-vtable struct) with-setter)))
  (define (has-unboxed-field? struct)
    (string-index (symbol->string (struct-layout struct)) #\u))
  (let ((structs (remove struct-vtable? (remove module? (filter struct? objects)))))
    (remove has-unboxed-field? (filter is-data? structs))))

(define with-setter (struct-vtable (make-procedure-with-setter car set-car!)))

;; A layout has two characters for each field.
(define (field-count struct) (quotient (string-length (symbol->string (struct-layout struct))) 2))

;; A view pairs a name for messages with a procedure that returns the current contents of all `objects` of one kind.
(define (views-of objects)
  (define (view name selected inspect) (cons name (lambda () (inspect selected))))
  (define (each inspect) (lambda (selected) (map inspect selected)))
  (let ((modules (filter module? objects))
        (ports (filter port? objects)))
    (list (view "a list" (filter pair? objects) identity)
          (view "a vector" (filter vector? objects) (each vector->list))
          (view "a table" (remove weak-table? (filter hash-table? objects)) (each entries))
          (view "a module" modules (each module-uses))
          (view "a module" modules (each module-public-interface))
          (view "a record" (records-among objects) (lambda (selected) (parts-of selected field-count struct-ref)))
          (view "music" (filter ly:prob? objects) (each ly:prob-mutable-properties))
          (view "a \\with block" (filter ly:context-mod? objects) (each ly:get-context-mods))
          (view "a context" (filter ly:context-def? objects)
                (each (lambda (context) (ly:context-def-lookup context 'property-ops))))
          (view "a hook" (filter hook? objects) (each hook->list))
          (view "a fluid" (filter fluid-bound? (filter fluid? objects)) (each fluid-ref))
          (view "a port" ports (each port-closed?))
          (view "a port" (remove port-closed? ports) (each port-encoding)))))

;; What `objects` refer to, apart from the contents in their views. Captured procedures are skipped, since interpreted
;; code is itself a tree of closures. Its variables are in a captured vector.
(define (other-references objects)
  (let* ((modules (filter module? objects))
         (closures (filter program? objects))
         (captured (parts-of closures program-num-free-variables program-free-variable-ref)))
    (append (map variable-ref (filter variable-bound? (filter variable? objects)))
            (map cdr (append-map entries (map module-obarray modules)))
            (map cdr (append-map entries (map module-submodules modules)))
            (remove procedure? captured)
            (map ly:music-function-extract (filter ly:music-function? objects))
            (map scope-of (filter ly:output-def? objects)))))

;; All objects reachable from `root`, except those in `seen` and the inner pairs of lists. Adds them to `seen`.
(define (reachable-from root seen)
  (define (first-visit! object)
    (and (not (hashq-ref seen object)) (hashq-set! seen object #t)))
  (define (without-constants objects)
    (fold remove objects (list symbol? number? null? boolean? macro?)))
  (define (contents-of objects)
    (flatten-list (map (lambda (view) ((cdr view))) (views-of objects))))
  (let walk ((next (list root)) (found '()))
    (let ((new (filter first-visit! (without-constants next))))
      (if (null? new)
          found
          (walk (append! (contents-of new) (other-references new))
                (append new found))))))

;; Returns a procedure that returns `name` if the result of `inspect` has changed since now, and otherwise false.
;; ly:music-deep-copy copies lists too, and is fast.
(define (watcher name inspect)
  (let ((before (ly:music-deep-copy (inspect))))
    (lambda () (and (not (equal? before (inspect))) name))))

(define (first-change watchers)
  (any (lambda (changed) (changed)) watchers))

;; Guile keeps properties in weak tables. This watches the existing keys and the number of symbols among all keys.
;; Other new keys are a score's own objects, which no later score can reach.
(define (property-watcher table)
  (let ((keys (map car (entries table))))
    (watcher "a property"
             (lambda ()
               (cons (count symbol? (map car (entries table))) (map hashq-ref (circular-list table) keys))))))

(define known-procedures (make-hash-table 20011))

(define (in-snapshot? procedure) (hashq-ref known-procedures procedure))

(define (all-objects)
  (let ((seen (make-hash-table 50021)))
    ;; Two tables are left out: Guile's source positions, which grow as it reads, and the snapshot's own.
    (hashq-set! seen (and (defined? 'source-whash) source-whash) #t)
    (hashq-set! seen known-procedures #t)
    (reachable-from (resolve-module '() #f) seen)))

;; Each restorer returns a procedure that puts one kind of state back to how it is now.
(define (variable-restorer variables)
  (let* ((bound (filter variable-bound? variables))
         (bindings (map variable-ref bound)))
    (lambda () (for-each variable-set! bound bindings))))

;; The parser records in LilyPond's predefined music, such as \mf, where it was last used.
(define (origin-restorer probs)
  (let* ((origins (filter-map assq (circular-list 'origin) (map ly:prob-mutable-properties probs)))
         (locations (map cdr origins)))
    (lambda () (for-each set-cdr! origins locations))))

(define (empty-table-restorer tables)
  (let ((empty (filter (lambda (table) (null? (entries table))) (remove weak-table? tables))))
    (lambda () (for-each hash-clear! empty))))

;; Forgets the modules that a score loads.
(define (submodule-restorer modules)
  (define (refill! table saved)
    (hash-clear! table)
    (for-each hashq-set! (circular-list table) (map car saved) (map cdr saved)))
  (let ((saved (map entries (map module-submodules modules))))
    (lambda () (for-each refill! (map module-submodules modules) saved))))

;; Notices a name that is added to a module. Only the number of entries matters, and `eq?` is a fast filler.
(define (new-name-watcher modules)
  (watcher "a module" (lambda () (map hash-map->list (circular-list eq?) (map module-obarray modules)))))

(define (string-watcher strings)
  (let ((copies (map string-copy strings)))
    (lambda () (and (not (equal? strings copies)) "a string"))))

;; Returns a procedure that restores what it can, and then returns the name of a remaining change, or false.
(define (take-snapshot)
  (let* ((objects (all-objects))
         (variables (filter variable? objects))
         (tables (filter hash-table? objects))
         (modules (filter module? objects))
         (restorers (list (variable-restorer variables)
                          (origin-restorer (filter ly:prob? objects))
                          (empty-table-restorer tables)
                          (submodule-restorer modules)))
         (watchers (cons* (watcher "a variable" (lambda () (count variable-bound? variables)))
                          (new-name-watcher modules)
                          (string-watcher (filter string? objects))
                          (append (map (lambda (view) (watcher (car view) (cdr view))) (views-of objects))
                                  (map property-watcher (filter weak-table? tables))))))
    (for-each hashq-set! (circular-list known-procedures) (filter procedure? objects) (circular-list #t))
    (lambda ()
      (for-each (lambda (restore!) (restore!)) restorers)
      (first-change watchers))))
