package example.shop;

/** Takes the goods from the stock and the money from the customer, or does nothing. */
interface Checkout {
  /** The stock or the money was short. */
  final class Refused extends RuntimeException {
    Refused(String reason) {
      super(reason, null, false, false);
    }
  }

  void buy(Basket basket);
}
