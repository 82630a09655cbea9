\dt
\dt *.*ld
\d customer
\d "order"
\d archive."Old"
\d order_pkey
\d named
\d ticket
\di
\dv
\ds t*
\dp customer
