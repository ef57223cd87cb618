; Written by topq. An action named ACTION__KIND is a copy of ACTION; manifest.json has the map.
;
; The states that the monitor knows by name, each with its true atoms that can change:
;   s0: (at home) (shelved bread) (shelved cheese)
;   s1: (at home) (packed bread) (shelved cheese)
;   s2: (at home) (packed cheese) (shelved bread)
;   s3: (at home) (packed bread) (packed cheese)
;   s4: (at park) (packed bread) (packed cheese)
(define (domain picnic-topq)
  (:requirements :strips)
  (:constants
    bread cheese home lake park s0 s1 s2 s3 s4
  )
  (:predicates
    (at ?x1)
    (packed ?x1)
    (shelved ?x1)
    (topq-at ?x1)  ; where the path is, as long as it could still be forbidden
    (topq-diverged)  ; the path has left those that could be forbidden
    (topq-uncovered)  ; a plan may end here, so the goal requires it
    (topq-unvisited ?x1)  ; the path has not been in this listed state yet
    (topq-watching)  ; the path has not diverged; topq-at counts only while this holds
  )

  ; The only copy of (walk home lake)
  ;   other: No listed plan needs this action watched, so one copy serves everywhere.
  (:action walk_home_lake__other
    :parameters ()
    :precondition (and (at home))
    :effect (and (at lake) (not (at home)) (topq-diverged) (not (topq-watching)) (topq-uncovered)))

  ; The 5 copies of (walk home park)
  ;   leave (3 copies): Diverges: from here on, the path cannot become a listed plan.
  ;   follow: Goes on with a path that could still become a forbidden plan.
  ;   free: The action as it was, for a path that has diverged.
  (:action walk_home_park__leave_s0
    :parameters ()
    :precondition (and (at home) (topq-watching) (topq-at s0))
    :effect (and (at park) (not (at home)) (topq-diverged) (not (topq-watching))
                 (not (topq-at s0))))

  (:action walk_home_park__leave_s1
    :parameters ()
    :precondition (and (at home) (topq-watching) (topq-at s1))
    :effect (and (at park) (not (at home)) (topq-diverged) (not (topq-watching))
                 (not (topq-at s1))))

  (:action walk_home_park__leave_s2
    :parameters ()
    :precondition (and (at home) (topq-watching) (topq-at s2))
    :effect (and (at park) (not (at home)) (topq-diverged) (not (topq-watching))
                 (not (topq-at s2))))

  (:action walk_home_park__follow_s3
    :parameters ()
    :precondition (and (at home) (topq-watching) (topq-at s3))
    :effect (and (at park) (not (at home)) (topq-at s4) (not (topq-at s3)) (not (topq-uncovered))))

  (:action walk_home_park__free
    :parameters ()
    :precondition (and (at home) (topq-diverged))
    :effect (and (at park) (not (at home))))

  ; The 3 copies of (walk lake home)
  ;   visit (3 copies): Arrives in a watched state, which is allowed only if that makes no loop.
  (:action walk_lake_home__visit_s1
    :parameters ()
    :precondition (and (at lake) (packed bread) (shelved cheese) (topq-unvisited s1))
    :effect (and (at home) (not (at lake)) (topq-diverged) (not (topq-watching)) (topq-uncovered)
                 (not (topq-unvisited s1))))

  (:action walk_lake_home__visit_s2
    :parameters ()
    :precondition (and (at lake) (shelved bread) (packed cheese) (topq-unvisited s2))
    :effect (and (at home) (not (at lake)) (topq-diverged) (not (topq-watching)) (topq-uncovered)
                 (not (topq-unvisited s2))))

  (:action walk_lake_home__visit_s3
    :parameters ()
    :precondition (and (at lake) (packed bread) (packed cheese) (topq-unvisited s3))
    :effect (and (at home) (not (at lake)) (topq-diverged) (not (topq-watching)) (topq-uncovered)
                 (not (topq-unvisited s3))))

  ; The only copy of (walk lake park)
  ;   other: No listed plan needs this action watched, so one copy serves everywhere.
  (:action walk_lake_park__other
    :parameters ()
    :precondition (and (at lake))
    :effect (and (at park) (not (at lake)) (topq-diverged) (not (topq-watching)) (topq-uncovered)))

  ; The 4 copies of (pack bread)
  ;   follow (2 copies): Goes on with a path that could still become a forbidden plan.
  ;   visit (2 copies): Arrives in a watched state, which is allowed only if that makes no loop.
  (:action pack_bread__follow_s0
    :parameters ()
    :precondition (and (at home) (shelved bread) (topq-watching) (topq-at s0) (topq-unvisited s1))
    :effect (and (packed bread) (not (shelved bread)) (topq-at s1) (not (topq-at s0))
                 (not (topq-unvisited s1))))

  (:action pack_bread__follow_s2
    :parameters ()
    :precondition (and (at home) (shelved bread) (topq-watching) (topq-at s2) (topq-unvisited s3))
    :effect (and (packed bread) (not (shelved bread)) (topq-at s3) (not (topq-at s2))
                 (not (topq-unvisited s3))))

  (:action pack_bread__visit_s1
    :parameters ()
    :precondition (and (at home) (shelved bread) (shelved cheese) (topq-diverged)
                       (topq-unvisited s1))
    :effect (and (packed bread) (not (shelved bread)) (not (topq-unvisited s1))))

  (:action pack_bread__visit_s3
    :parameters ()
    :precondition (and (at home) (shelved bread) (packed cheese) (topq-diverged)
                       (topq-unvisited s3))
    :effect (and (packed bread) (not (shelved bread)) (not (topq-unvisited s3))))

  ; The 4 copies of (pack cheese)
  ;   follow (2 copies): Goes on with a path that could still become a forbidden plan.
  ;   visit (2 copies): Arrives in a watched state, which is allowed only if that makes no loop.
  (:action pack_cheese__follow_s0
    :parameters ()
    :precondition (and (at home) (shelved cheese) (topq-watching) (topq-at s0) (topq-unvisited s2))
    :effect (and (packed cheese) (not (shelved cheese)) (topq-at s2) (not (topq-at s0))
                 (not (topq-unvisited s2))))

  (:action pack_cheese__follow_s1
    :parameters ()
    :precondition (and (at home) (shelved cheese) (topq-watching) (topq-at s1) (topq-unvisited s3))
    :effect (and (packed cheese) (not (shelved cheese)) (topq-at s3) (not (topq-at s1))
                 (not (topq-unvisited s3))))

  (:action pack_cheese__visit_s2
    :parameters ()
    :precondition (and (at home) (shelved cheese) (shelved bread) (topq-diverged)
                       (topq-unvisited s2))
    :effect (and (packed cheese) (not (shelved cheese)) (not (topq-unvisited s2))))

  (:action pack_cheese__visit_s3
    :parameters ()
    :precondition (and (at home) (shelved cheese) (packed bread) (topq-diverged)
                       (topq-unvisited s3))
    :effect (and (packed cheese) (not (shelved cheese)) (not (topq-unvisited s3))))
)
