package dev.openapiclient.sample;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.OpenApiClientCustomizer;
import dev.openapiclient.actuate.NamedPreview;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** Starts the shop. */
@SpringBootApplication
public class ShopApplication {
    public static void main(String[] args) {
        SpringApplication.run(ShopApplication.class, args);
    }

    /** A rule that no schema could state. */
    @Bean
    OpenApiClientCustomizer giftsGoOneToAPerson() {
        return OpenApiClientCustomizer.forClient(
                "books",
                books -> books.operation(
                        "reserveBook",
                        reserve -> reserve.rule(call -> {
                            if (call.has("gift")
                                    && requireNonNullElse(call.body().getInt("quantity"), 0) > 2) {
                                call.reject("a gift is two copies at most");
                            }
                        })));
    }

    @Bean
    NamedPreview receiptPreview(OpenApiClient mail) {
        return new NamedPreview(
                "a receipt", mail.operation("sendMail").body(Shop.receipt(mail, "ada@shop.example", "Emma")));
    }
}
