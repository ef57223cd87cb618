; Written by topq.
(define (problem two-foods-topq)
  (:domain picnic-topq)
  (:objects lake park - place bread cheese - food topq-s0 topq-s1 topq-s2 topq-s3 - topq-state
    topq-n0 topq-n1 topq-n2 topq-n3 - topq-node)
  (:init
    (at home) (shelved bread) (shelved cheese) (path home park) (path home lake) (path lake home)
    (path lake park)
    ; The listed state topq-s0.
    (topq-has-at topq-s0 home) (topq-has-shelved topq-s0 bread) (topq-has-shelved topq-s0 cheese)
    ; The listed state topq-s1.
    (topq-has-at topq-s1 home) (topq-has-packed topq-s1 bread) (topq-has-shelved topq-s1 cheese)
    ; The listed state topq-s2.
    (topq-has-at topq-s2 home) (topq-has-packed topq-s2 bread) (topq-has-packed topq-s2 cheese)
    ; The listed state topq-s3.
    (topq-has-at topq-s3 park) (topq-has-packed topq-s3 bread) (topq-has-packed topq-s3 cheese)
    ; The start, and the graph of the listed plans.
    (topq-at topq-n0) (topq-edge topq-n0 topq-n1) (topq-to-pack topq-n1 bread)
    (topq-edge topq-n1 topq-n2) (topq-to-pack topq-n2 cheese) (topq-edge topq-n2 topq-n3)
    (topq-to-walk topq-n3 home park)
  )
  (:goal (and (at park) (packed bread) (packed cheese)
    (not (topq-loop))  ; No second visit.
    ; The path is not a listed plan.
    (not (topq-at topq-n3))))
)
