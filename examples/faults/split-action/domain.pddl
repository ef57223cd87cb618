; A translator splits `open` into two operators, one for the key and one for the card.
(define (domain door)
  (:requirements :strips :disjunctive-preconditions)
  (:predicates (key) (card) (opened))
  (:action open :parameters () :precondition (or (key) (card)) :effect (opened))
  (:action drop-key :parameters () :precondition (key) :effect (not (key)))
  (:action drop-card :parameters () :precondition (card) :effect (not (card))))
