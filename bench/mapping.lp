% The mapping problem for clingo, to be run with --heuristic=Domain --enum-mode=domRec.
% The order literal atleast(S,R) says that stream S has a rate of R or more, so the answer sets
% whose order literals are subset-maximal are the Pareto front.

#defined stream_twin/2. #defined platform_twin/2.

1 { on(S,P) : platform(P) } 1 :- stream(S).
{ atleast(S,R) } :- step(S,_,R,_).
atleast(S,R) :- lowest(S,R).
:- step(S,Below,R,_), atleast(S,R), not atleast(S,Below).

:- offer(P,F,Limit),
   #sum { N,S : on(S,P), need(S,F,N);
          N,S,R : on(S,P), atleast(S,R), step(S,_,R,N), F = comp } > Limit.

% Copies of a stream have ascending rates.
:- stream_twin(Before,S), atleast(Before,R), not atleast(S,R).

% A platform is used only after the twin before it.
used(P,S+1) :- on(S,P).
used(P,S+1) :- used(P,S), stream(S).
:- platform_twin(Before,P), on(S,P), not used(Before,S).

#heuristic atleast(S,R) : step(S,_,R,_). [1,true]
#show atleast/2.
