package org.h2.jdbcx;

import java.util.Hashtable;
import java.util.function.Consumer;
import javax.naming.Context;
import javax.naming.Name;
import javax.naming.RefAddr;
import javax.naming.Reference;
import javax.naming.spi.ObjectFactory;
import org.jspecify.annotations.Nullable;

/** Makes a {@link JdbcDataSource} for JNDI. */
public final class JdbcDataSourceFactory implements ObjectFactory {
  @Override
  public @Nullable Object getObjectInstance(
      Object object, Name name, Context context, Hashtable<?, ?> environment) {
    if (!(object instanceof Reference reference)
        || !reference.getClassName().equals(JdbcDataSource.class.getName())) {
      return null;
    }
    JdbcDataSource source = new JdbcDataSource();
    read(reference, "url", source::setUrl);
    read(reference, "user", source::setUser);
    read(reference, "password", source::setPassword);
    read(reference, "description", source::setDescription);
    read(reference, "loginTimeout", seconds -> source.setLoginTimeout(Integer.parseInt(seconds)));
    return source;
  }

  private static void read(Reference reference, String property, Consumer<String> setter) {
    RefAddr address = reference.get(property);
    if (address != null && address.getContent() instanceof String value) {
      setter.accept(value);
    }
  }
}
