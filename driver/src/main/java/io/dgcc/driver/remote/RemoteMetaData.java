package io.dgcc.driver.remote;

import com.google.common.base.Enums;
import com.google.common.primitives.Primitives;
import io.dgcc.driver.error.Errors;
import io.dgcc.driver.error.SelfWrapper;
import io.dgcc.driver.protocol.MetaMethods;
import io.dgcc.driver.protocol.Protocol;
import io.dgcc.driver.protocol.Request;
import io.dgcc.driver.result.JdbcResultSet;
import io.dgcc.session.Product;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.RowIdLifetime;
import java.sql.SQLException;
import java.sql.Wrapper;
import org.jspecify.annotations.Nullable;

/** Has a server's own metadata answer, but for what concerns this driver and its connection. */
final class RemoteMetaData implements InvocationHandler {
  private final Connection connection;
  private final RemoteBackend backend;

  private RemoteMetaData(Connection connection, RemoteBackend backend) {
    this.connection = connection;
    this.backend = backend;
  }

  static DatabaseMetaData of(Connection connection, RemoteBackend backend) {
    return (DatabaseMetaData)
        Proxy.newProxyInstance(
            RemoteMetaData.class.getClassLoader(),
            new Class<?>[] {DatabaseMetaData.class},
            new RemoteMetaData(connection, backend));
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // That is what equals means here.
  public @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] given)
      throws SQLException {
    @Nullable Object[] arguments = given == null ? new Object[0] : given;
    return switch (method.getName()) {
      case "getConnection" -> connection;
      case "getURL", "toString" -> backend.url();
      case "getDriverName" -> Product.VERSION.name;
      case "getDriverVersion" -> Product.VERSION.versionString;
      case "getDriverMajorVersion" -> Product.VERSION.majorVersion;
      case "getDriverMinorVersion" -> Product.VERSION.minorVersion;
      case "usesLocalFiles" -> false;
      case "isWrapperFor" -> arguments[0] instanceof Class<?> type && type.isInstance(proxy);
      case "unwrap" -> SelfWrapper.unwrap((Wrapper) proxy, (Class<?>) arguments[0]);
      case "equals" -> proxy == arguments[0];
      case "hashCode" -> System.identityHashCode(proxy);
      default -> Errors.translate(() -> ask(method, arguments));
    };
  }

  private Object ask(Method method, @Nullable Object[] arguments) throws SQLException {
    backend.checkOpen();
    Reply reply =
        backend.line.ask(Request.META_DATA, out -> MetaMethods.write(out, method, arguments));
    Class<?> type = method.getReturnType();
    if (type == ResultSet.class) {
      return JdbcResultSet.of(reply.take(Reply.Result.class).rows(), backend.zone());
    }
    if (type == RowIdLifetime.class) {
      return Enums.getIfPresent(RowIdLifetime.class, reply.take(String.class))
          .toJavaUtil()
          .orElseThrow(() -> Protocol.violation("it names no lifetime"));
    }
    return reply.take(Primitives.wrap(type));
  }
}
