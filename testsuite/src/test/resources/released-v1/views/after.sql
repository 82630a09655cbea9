CALL look('upgraded');
CALL debit(1, 5);
