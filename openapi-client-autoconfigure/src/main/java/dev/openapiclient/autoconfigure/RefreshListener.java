package dev.openapiclient.autoconfigure;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.event.SmartApplicationListener;

/**
 * Hears of Spring Cloud's refresh, without depending on it. Any early event creates this bean, so it must not have the
 * properties read: a test may not have added its own by then.
 */
final class RefreshListener implements SmartApplicationListener {
    private final ObjectProvider<Registry> registry;

    RefreshListener(ObjectProvider<Registry> registry) {
        this.registry = registry;
    }

    @Override
    public boolean supportsEventType(Class<? extends ApplicationEvent> type) {
        return type.getName().equals("org.springframework.cloud.context.environment.EnvironmentChangeEvent");
    }

    @Override
    public void onApplicationEvent(ApplicationEvent change) {
        registry.ifAvailable(Registry::refresh);
    }
}
