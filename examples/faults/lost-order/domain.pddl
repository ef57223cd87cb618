; The two errands can be run in either order, but no two neighbouring steps can be swapped.
(define (domain errands)
  (:requirements :strips)
  (:predicates (at-home) (at-shop) (has-bread) (tidy))
  (:action go-shopping :parameters () :precondition (at-home)
    :effect (and (at-shop) (not (at-home))))
  (:action bring-bread :parameters () :precondition (at-shop)
    :effect (and (has-bread) (at-home) (not (at-shop))))
  (:action tidy-up :parameters () :precondition (at-home) :effect (tidy)))
