; Written by topq. An action named ACTION__KIND is a copy of ACTION; manifest.json has the map.
(define (domain lamps-topq)
  (:requirements :strips :negative-preconditions :conditional-effects :derived-predicates :action-costs)
  (:constants
    hall kitchen cellar
  )
  (:predicates
    (topq-diverged)
    (topq-watching)
    (topq-uncovered)
    (on ?x1)
    (fused)
    (bright-hall-4)
    (bright-kitchen-5)
    (bright-cellar-6)
  )
  (:functions
    (total-cost) - number
  )
  (:derived (bright-cellar-6) (and (on cellar)))
  (:derived (bright-kitchen-5) (and (on kitchen)))
  (:derived (bright-kitchen-5) (and (bright-hall-4)))
  (:derived (bright-hall-4) (and (on hall)))

  (:action switch_hall__other
    :parameters ()
    :precondition (and (not (fused)) (bright-hall-4))
    :effect (and (topq-diverged) (not (topq-watching)) (topq-uncovered)
      (when (and (on hall)) (and (not (on hall))))
      (when (and (not (on hall))) (and (on hall))) (increase (total-cost) 2)))

  (:action switch_hall__other-2
    :parameters ()
    :precondition (and (not (bright-hall-4)))
    :effect (and (topq-diverged) (not (topq-watching)) (topq-uncovered)
      (when (and (on hall)) (and (not (on hall))))
      (when (and (not (on hall))) (and (on hall))) (increase (total-cost) 2)))

  (:action switch_kitchen__other
    :parameters ()
    :precondition (and (not (fused)) (bright-kitchen-5))
    :effect (and (topq-diverged) (not (topq-watching)) (topq-uncovered)
      (when (and (on kitchen)) (and (not (on kitchen))))
      (when (and (not (on kitchen))) (and (on kitchen))) (increase (total-cost) 2)))

  (:action switch_kitchen__other-2
    :parameters ()
    :precondition (and (not (bright-kitchen-5)))
    :effect (and (topq-diverged) (not (topq-watching)) (topq-uncovered)
      (when (and (on kitchen)) (and (not (on kitchen))))
      (when (and (not (on kitchen))) (and (on kitchen))) (increase (total-cost) 2)))

  (:action switch_cellar__other
    :parameters ()
    :precondition (and (not (fused)) (bright-cellar-6))
    :effect (and (topq-diverged) (not (topq-watching)) (topq-uncovered)
      (when (and (on cellar)) (and (not (on cellar))))
      (when (and (not (on cellar))) (and (on cellar))) (increase (total-cost) 2)))

  (:action switch_cellar__other-2
    :parameters ()
    :precondition (and (not (bright-cellar-6)))
    :effect (and (topq-diverged) (not (topq-watching)) (topq-uncovered)
      (when (and (on cellar)) (and (not (on cellar))))
      (when (and (not (on cellar))) (and (on cellar))) (increase (total-cost) 2)))

  (:action throw-main__other
    :parameters ()
    :precondition (and (not (fused)))
    :effect (and (fused) (topq-diverged) (not (topq-watching)) (topq-uncovered)
      (when (and (not (bright-hall-4))) (and (on hall)))
      (when (and (not (bright-kitchen-5))) (and (on kitchen)))
      (when (and (not (bright-cellar-6))) (and (on cellar))) (increase (total-cost) 5)))
)
