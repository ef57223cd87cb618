; Written by topq. An action named ACTION__KIND is a copy of ACTION; manifest.json has the map.
(define (domain d-topq)
  (:requirements :strips :negative-preconditions :action-costs)
  (:constants
    s0-2 s2 s1-2 s4 s0 s1 s3 s5
    s3-2 s5-2
  )
  (:predicates
    (parked)
    (topq-at ?x1)
    (topq-watching)
    (topq-diverged)
    (arm-out)
    (topq-uncovered)
    (done)
  )
  (:functions
    (total-cost) - number
  )

  (:action park__follow_s2-6b041c02
    :parameters ()
    :precondition (and (not (parked)) (topq-watching) (topq-at s2))
    :effect (and (parked) (topq-at s0-2) (not (topq-at s2)) (increase (total-cost) 1)))

  (:action park__follow_s4-6b041c02
    :parameters ()
    :precondition (and (not (parked)) (topq-watching) (topq-at s4))
    :effect (and (parked) (topq-at s1-2) (not (topq-at s4)) (increase (total-cost) 1)))

  (:action park__free-6b041c02
    :parameters ()
    :precondition (and (not (parked)) (topq-diverged))
    :effect (and (parked) (increase (total-cost) 1)))

  (:action unpark__follow_s0-6b041c02
    :parameters ()
    :precondition (and (not (arm-out)) (parked) (topq-watching) (topq-at s0))
    :effect (and (not (parked)) (topq-at s2) (not (topq-at s0)) (increase (total-cost) 1)))

  (:action unpark__follow_s1-6b041c02
    :parameters ()
    :precondition (and (not (arm-out)) (parked) (topq-watching) (topq-at s1))
    :effect (and (not (parked)) (topq-at s4) (not (topq-at s1)) (increase (total-cost) 1)))

  (:action unpark__leave_s0-2-6b041c02
    :parameters ()
    :precondition (and (not (arm-out)) (parked) (topq-watching) (topq-at s0-2))
    :effect (and (not (parked)) (topq-diverged) (not (topq-watching)) (not (topq-at s0-2)) (increase (total-cost) 1)))

  (:action unpark__leave_s1-2-6b041c02
    :parameters ()
    :precondition (and (not (arm-out)) (parked) (topq-watching) (topq-at s1-2))
    :effect (and (not (parked)) (topq-diverged) (not (topq-watching)) (not (topq-at s1-2)) (topq-uncovered) (increase (total-cost) 1)))

  (:action unpark__free-6b041c02
    :parameters ()
    :precondition (and (not (arm-out)) (parked) (topq-diverged))
    :effect (and (not (parked)) (increase (total-cost) 1)))

  (:action extend__follow_s0-6b041c02
    :parameters ()
    :precondition (and (parked) (topq-watching) (topq-at s0))
    :effect (and (arm-out) (topq-at s3) (not (topq-at s0)) (increase (total-cost) 1)))

  (:action extend__follow_s1-6b041c02
    :parameters ()
    :precondition (and (parked) (topq-watching) (topq-at s1))
    :effect (and (arm-out) (topq-at s5) (not (topq-at s1)) (increase (total-cost) 1)))

  (:action extend__follow_s3-6b041c02
    :parameters ()
    :precondition (and (parked) (topq-watching) (topq-at s3))
    :effect (and (arm-out) (topq-at s3-2) (not (topq-at s3)) (increase (total-cost) 1)))

  (:action extend__follow_s5-6b041c02
    :parameters ()
    :precondition (and (parked) (topq-watching) (topq-at s5))
    :effect (and (arm-out) (topq-at s5-2) (not (topq-at s5)) (increase (total-cost) 1)))

  (:action extend__leave_s0-2-6b041c02
    :parameters ()
    :precondition (and (parked) (topq-watching) (topq-at s0-2))
    :effect (and (arm-out) (topq-diverged) (not (topq-watching)) (not (topq-at s0-2)) (increase (total-cost) 1)))

  (:action extend__leave_s3-2-6b041c02
    :parameters ()
    :precondition (and (parked) (topq-watching) (topq-at s3-2))
    :effect (and (arm-out) (topq-diverged) (not (topq-watching)) (not (topq-at s3-2)) (increase (total-cost) 1)))

  (:action extend__leave_s1-2-6b041c02
    :parameters ()
    :precondition (and (parked) (topq-watching) (topq-at s1-2))
    :effect (and (arm-out) (topq-diverged) (not (topq-watching)) (not (topq-at s1-2)) (topq-uncovered) (increase (total-cost) 1)))

  (:action extend__leave_s5-2-6b041c02
    :parameters ()
    :precondition (and (parked) (topq-watching) (topq-at s5-2))
    :effect (and (arm-out) (topq-diverged) (not (topq-watching)) (not (topq-at s5-2)) (topq-uncovered) (increase (total-cost) 1)))

  (:action extend__free-6b041c02
    :parameters ()
    :precondition (and (parked) (topq-diverged))
    :effect (and (arm-out) (increase (total-cost) 1)))

  (:action sweep__other-6b041c02
    :parameters ()
    :precondition (and (arm-out) (not (parked)) (not (done)))
    :effect (and (done) (topq-diverged) (not (topq-watching)) (topq-uncovered) (increase (total-cost) 1)))

  (:action finish__follow_s0-6b041c02
    :parameters ()
    :precondition (and (not (done)) (topq-watching) (topq-at s0))
    :effect (and (done) (topq-at s1) (not (topq-at s0)) (not (topq-uncovered)) (increase (total-cost) 1)))

  (:action finish__follow_s2-6b041c02
    :parameters ()
    :precondition (and (not (done)) (topq-watching) (topq-at s2))
    :effect (and (done) (topq-at s4) (not (topq-at s2)) (not (topq-uncovered)) (increase (total-cost) 1)))

  (:action finish__follow_s3-6b041c02
    :parameters ()
    :precondition (and (not (done)) (topq-watching) (topq-at s3))
    :effect (and (done) (topq-at s5) (not (topq-at s3)) (not (topq-uncovered)) (increase (total-cost) 1)))

  (:action finish__follow_s0-2-6b041c02
    :parameters ()
    :precondition (and (not (done)) (topq-watching) (topq-at s0-2))
    :effect (and (done) (topq-at s1-2) (not (topq-at s0-2)) (not (topq-uncovered)) (increase (total-cost) 1)))

  (:action finish__follow_s3-2-6b041c02
    :parameters ()
    :precondition (and (not (done)) (topq-watching) (topq-at s3-2))
    :effect (and (done) (topq-at s5-2) (not (topq-at s3-2)) (not (topq-uncovered)) (increase (total-cost) 1)))

  (:action finish__free-6b041c02
    :parameters ()
    :precondition (and (not (done)) (topq-diverged))
    :effect (and (done) (increase (total-cost) 1)))

  (:action topq-escape-6b041c02
    :parameters ()
    :precondition (and (not (done)) (topq-watching) (topq-at s0) (topq-uncovered))
    :effect (and (done) (increase (total-cost) 4)))
)
