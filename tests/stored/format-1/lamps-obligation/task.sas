begin_version
3
end_version
begin_metric
1
end_metric
10
begin_variable
var0
-1
2
Atom fused()
NegatedAtom fused()
end_variable
begin_variable
var1
-1
2
Atom on(cellar)
NegatedAtom on(cellar)
end_variable
begin_variable
var2
-1
2
Atom on(hall)
NegatedAtom on(hall)
end_variable
begin_variable
var3
-1
2
Atom on(kitchen)
NegatedAtom on(kitchen)
end_variable
begin_variable
var4
0
2
Atom bright(hall)
NegatedAtom bright(hall)
end_variable
begin_variable
var5
0
2
Atom bright(kitchen)
NegatedAtom bright(kitchen)
end_variable
begin_variable
var6
0
2
Atom bright(cellar)
NegatedAtom bright(cellar)
end_variable
begin_variable
topq-at
-1
6
diverged
n0
n1
n2
n3
n4
end_variable
begin_variable
topq-uncovered
-1
2
yes
no
end_variable
begin_variable
topq-lock
-1
5
open
t1
t2
t3
t4
end_variable
0
begin_state
1
1
1
1
1
1
1
1
0
0
end_state
begin_goal
2
8 0
9 4
end_goal
24
begin_operator
switch_hall__follow_n0
1
9 0
3
0 7 1 2
1 2 0 2 -1 1
1 2 1 2 -1 0
2
end_operator
begin_operator
switch_hall__leave_n1
1
9 0
3
0 7 2 0
1 2 0 2 -1 1
1 2 1 2 -1 0
2
end_operator
begin_operator
switch_hall__follow_n2
1
9 0
4
0 7 3 5
0 8 -1 1
1 2 0 2 -1 1
1 2 1 2 -1 0
2
end_operator
begin_operator
switch_hall__leave_n4
1
9 0
4
0 7 5 0
0 8 -1 0
1 2 0 2 -1 1
1 2 1 2 -1 0
2
end_operator
begin_operator
switch_hall__free
4
0 1
4 0
7 0
9 0
2
1 2 0 2 -1 1
1 2 1 2 -1 0
2
end_operator
begin_operator
switch_hall__free-2
3
4 1
7 0
9 0
2
1 2 0 2 -1 1
1 2 1 2 -1 0
2
end_operator
begin_operator
switch_kitchen__other
3
0 1
5 0
9 0
4
0 7 -1 0
0 8 -1 0
1 3 0 3 -1 1
1 3 1 3 -1 0
2
end_operator
begin_operator
switch_kitchen__other-2
2
5 1
9 0
4
0 7 -1 0
0 8 -1 0
1 3 0 3 -1 1
1 3 1 3 -1 0
2
end_operator
begin_operator
switch_cellar__follow_n0
1
9 0
3
0 7 1 3
1 1 0 1 -1 1
1 1 1 1 -1 0
2
end_operator
begin_operator
switch_cellar__follow_n1
1
9 0
4
0 7 2 5
0 8 -1 1
1 1 0 1 -1 1
1 1 1 1 -1 0
2
end_operator
begin_operator
switch_cellar__leave_n2
1
9 0
3
0 7 3 0
1 1 0 1 -1 1
1 1 1 1 -1 0
2
end_operator
begin_operator
switch_cellar__leave_n4
1
9 0
4
0 7 5 0
0 8 -1 0
1 1 0 1 -1 1
1 1 1 1 -1 0
2
end_operator
begin_operator
switch_cellar__free
4
0 1
6 0
7 0
9 0
2
1 1 0 1 -1 1
1 1 1 1 -1 0
2
end_operator
begin_operator
switch_cellar__free-2
3
6 1
7 0
9 0
2
1 1 0 1 -1 1
1 1 1 1 -1 0
2
end_operator
begin_operator
throw-main__follow_n0
1
9 0
6
0 0 1 0
0 7 1 4
0 8 -1 1
1 4 1 2 -1 0
1 5 1 3 -1 0
1 6 1 1 -1 0
5
end_operator
begin_operator
throw-main__leave_n1
1
9 0
5
0 0 1 0
0 7 2 0
1 4 1 2 -1 0
1 5 1 3 -1 0
1 6 1 1 -1 0
5
end_operator
begin_operator
throw-main__leave_n2
1
9 0
5
0 0 1 0
0 7 3 0
1 4 1 2 -1 0
1 5 1 3 -1 0
1 6 1 1 -1 0
5
end_operator
begin_operator
throw-main__leave_n4
1
9 0
6
0 0 1 0
0 7 5 0
0 8 -1 0
1 4 1 2 -1 0
1 5 1 3 -1 0
1 6 1 1 -1 0
5
end_operator
begin_operator
throw-main__free
2
7 0
9 0
4
0 0 1 0
1 4 1 2 -1 0
1 5 1 3 -1 0
1 6 1 1 -1 0
5
end_operator
begin_operator
topq-test
1
8 0
1
0 9 0 3
0
end_operator
begin_operator
topq-test-2
1
4 0
1
0 9 1 4
0
end_operator
begin_operator
topq-test-3
1
5 0
1
0 9 2 1
0
end_operator
begin_operator
topq-test-4
1
6 0
1
0 9 3 2
0
end_operator
begin_operator
topq-escape-350abc77
1
7 1
2
0 8 0 0
0 9 0 4
6
end_operator
4
begin_rule
1
1 0
6 1 0
end_rule
begin_rule
1
3 0
5 1 0
end_rule
begin_rule
1
4 0
5 1 0
end_rule
begin_rule
1
2 0
4 1 0
end_rule
