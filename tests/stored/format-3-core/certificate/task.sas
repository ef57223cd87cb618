begin_version
3
end_version
begin_metric
1
end_metric
5
begin_variable
var0
-1
2
Atom arm-out()
NegatedAtom arm-out()
end_variable
begin_variable
var1
-1
2
Atom parked()
NegatedAtom parked()
end_variable
begin_variable
var2
-1
2
Atom done()
NegatedAtom done()
end_variable
begin_variable
topq-at
-1
11
diverged
s0
s1
s2
s3
s4
s5
s0-2
s3-2
s1-2
s5-2
end_variable
begin_variable
topq-uncovered
-1
2
yes
no
end_variable
0
begin_state
1
0
1
1
0
end_state
begin_goal
2
2 0
4 0
end_goal
25
begin_operator
park__follow_s2-6b041c02
0
2
0 1 1 0
0 3 3 7
1
end_operator
begin_operator
park__follow_s4-6b041c02
0
2
0 1 1 0
0 3 5 9
1
end_operator
begin_operator
park__free-6b041c02
1
3 0
1
0 1 1 0
1
end_operator
begin_operator
unpark__follow_s0-6b041c02
1
0 1
2
0 1 0 1
0 3 1 3
1
end_operator
begin_operator
unpark__follow_s1-6b041c02
1
0 1
2
0 1 0 1
0 3 2 5
1
end_operator
begin_operator
unpark__leave_s0-2-6b041c02
1
0 1
2
0 1 0 1
0 3 7 0
1
end_operator
begin_operator
unpark__leave_s1-2-6b041c02
1
0 1
3
0 1 0 1
0 3 9 0
0 4 -1 0
1
end_operator
begin_operator
unpark__free-6b041c02
2
0 1
3 0
1
0 1 0 1
1
end_operator
begin_operator
extend__follow_s0-6b041c02
1
1 0
2
0 0 -1 0
0 3 1 4
1
end_operator
begin_operator
extend__follow_s1-6b041c02
1
1 0
2
0 0 -1 0
0 3 2 6
1
end_operator
begin_operator
extend__follow_s3-6b041c02
1
1 0
2
0 0 -1 0
0 3 4 8
1
end_operator
begin_operator
extend__follow_s5-6b041c02
1
1 0
2
0 0 -1 0
0 3 6 10
1
end_operator
begin_operator
extend__leave_s0-2-6b041c02
1
1 0
2
0 0 -1 0
0 3 7 0
1
end_operator
begin_operator
extend__leave_s3-2-6b041c02
1
1 0
2
0 0 -1 0
0 3 8 0
1
end_operator
begin_operator
extend__leave_s1-2-6b041c02
1
1 0
3
0 0 -1 0
0 3 9 0
0 4 -1 0
1
end_operator
begin_operator
extend__leave_s5-2-6b041c02
1
1 0
3
0 0 -1 0
0 3 10 0
0 4 -1 0
1
end_operator
begin_operator
extend__free-6b041c02
2
1 0
3 0
1
0 0 -1 0
1
end_operator
begin_operator
sweep__other-6b041c02
2
0 0
1 1
3
0 2 1 0
0 3 -1 0
0 4 -1 0
1
end_operator
begin_operator
finish__follow_s0-6b041c02
0
3
0 2 1 0
0 3 1 2
0 4 -1 1
1
end_operator
begin_operator
finish__follow_s2-6b041c02
0
3
0 2 1 0
0 3 3 5
0 4 -1 1
1
end_operator
begin_operator
finish__follow_s3-6b041c02
0
3
0 2 1 0
0 3 4 6
0 4 -1 1
1
end_operator
begin_operator
finish__follow_s0-2-6b041c02
0
3
0 2 1 0
0 3 7 9
0 4 -1 1
1
end_operator
begin_operator
finish__follow_s3-2-6b041c02
0
3
0 2 1 0
0 3 8 10
0 4 -1 1
1
end_operator
begin_operator
finish__free-6b041c02
1
3 0
1
0 2 1 0
1
end_operator
begin_operator
topq-escape-6b041c02
2
3 1
4 0
1
0 2 1 0
4
end_operator
0
