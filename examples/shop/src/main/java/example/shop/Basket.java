package example.shop;

import java.util.List;

/**
 * What a customer brings to the till.
 *
 * @param number the number that the purchase will have
 * @param products in rising order, so that checkouts take their locks in one order
 */
record Basket(long number, int customer, List<Integer> products, List<Integer> quantities) {}
