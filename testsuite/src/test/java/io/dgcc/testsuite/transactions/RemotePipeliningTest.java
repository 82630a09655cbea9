package io.dgcc.testsuite.transactions;

/** Calls that are submitted to a server keep their order and their transaction too. */
class RemotePipeliningTest extends PipeliningTest {
  @Override
  boolean overTheNetwork() {
    return true;
  }
}
