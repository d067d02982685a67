package dev.openapiclient.actuate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.support.Json;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.WithServer;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletResponse;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogType;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import tools.jackson.databind.node.ObjectNode;

/** Drives the page in headless Chromium. */
@Tag("external")
class PageTest extends WithServer {
    private static final String MARKUP = "<img src=x onerror=document.title='run'></script>";

    private final ChromeDriver browser = open();

    @AfterEach
    void quit() {
        browser.quit();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SERVLET  | server.servlet.context-path: /shop                                                   | /shop/actuator
            REACTIVE | management: {server: {port: 0, address: 127.0.0.1}, endpoints.web.base-path: /manage} | /manage
            """)
    void aPersonFindsAnOperationByKeyboardEditsItAndCopiesTheCommand(
            WebApplicationType type, String setting, String basePath) {
        try (ConfigurableApplicationContext app =
                Apps.start(type, EndpointTest.YAML.replace("URL", server.url()) + setting)) {
            String root = Apps.url(app) + basePath + "/openapiclients";
            browser.get(root);
            shows("count", "6 operations");
            browser.findElement(By.tagName("body")).sendKeys("/");
            browser.switchTo().activeElement().sendKeys("one book", Keys.ARROW_DOWN);
            browser.switchTo().activeElement().sendKeys(Keys.ARROW_DOWN);
            browser.switchTo().activeElement().sendKeys(Keys.ENTER);
            shows("url", server.url() + "/books/7");
            assertThat(browser.getCurrentUrl()).endsWith("#/books/getBook");
            element("param-0").sendKeys(Keys.END, "x");
            shows("violations", "path.id: string found");
            element("param-0").sendKeys(Keys.BACK_SPACE, "007199254740993");
            shows("java", ".param(\"id\", 7007199254740993L)");
            element("environment").sendKeys("staging");
            shows("url", "https://staging.example/books/7007199254740993");
            browser.executeCdpCommand(
                    "Browser.grantPermissions",
                    Map.of("permissions", List.of("clipboardReadWrite", "clipboardSanitizedWrite")));
            element("copy-curl").sendKeys(Keys.ENTER);
            shows("copy-curl", "Copied");
            assertThat(browser.executeAsyncScript("navigator.clipboard.readText().then(arguments[0])"))
                    .isEqualTo(element("curl").getText());

            browser.get(root + "/books/addBook");
            shows("payload", "\"title\": \"Emma\"");
            element("preview").sendKeys("a locked");
            shows("payload", "\"pin\": \"******\"");
            assertThat(browser.getPageSource() + element("body").getDomProperty("value"))
                    .contains("Diary")
                    .doesNotContain("s3cret");
            assertThat(browser.manage().logs().get(LogType.BROWSER).getAll())
                    .allMatch(entry -> entry.getMessage().contains("status of 400"));
            assertThat(server.requests).isEmpty();
        }
    }

    @Test
    void aHugeHostileDocumentStaysTextAndSmallAndFitsAPhoneInBothThemes(@TempDir Path folder) throws IOException {
        ObjectNode document = Json.NODES.objectNode().put("openapi", "3.0.4");
        document.putObject("info").put("title", MARKUP);
        for (int i = 0; i < 11_000; i++) {
            ObjectNode operation = document.withObjectProperty("paths")
                    .putObject("/things" + "/long".repeat(20) + i)
                    .putObject("get")
                    .put("operationId", "op" + i)
                    .put("description", MARKUP);
            operation.putArray("tags").add(MARKUP + i % 3);
            operation
                    .putArray("parameters")
                    .addObject()
                    .put("name", MARKUP)
                    .put("in", "query")
                    .put("required", true)
                    .put("example", MARKUP);
        }
        Path file = Files.writeString(folder.resolve("big.json"), document.toString());
        try (ConfigurableApplicationContext app = Apps.start(
                WebApplicationType.SERVLET,
                "openapi.clients.big: {spec: '%s', base-url: '%s'}".formatted(file.toUri(), server.url()))) {
            browser.get(Apps.url(app) + "/actuator/openapiclients");
            shows("count", "11,000 operations");
            element("search").sendKeys("op");
            assertThat(browser.findElements(By.cssSelector("#operations a"))).hasSize(100);
            element("search").sendKeys("10999", Keys.ENTER);
            shows("description", MARKUP);
            shows("java", MARKUP);
            assertThat(browser.findElements(By.tagName("img"))).isEmpty();
            String light = browser.findElement(By.tagName("body")).getCssValue("background-color");
            element("theme").click();
            assertThat(browser.findElement(By.tagName("body")).getCssValue("background-color"))
                    .isNotEqualTo(light);
            browser.executeCdpCommand(
                    "Emulation.setDeviceMetricsOverride",
                    Map.of("width", 360, "height", 740, "deviceScaleFactor", 1, "mobile", true));
            assertThat(browser.executeScript(
                            "return document.documentElement.scrollWidth + document.querySelector('main').scrollWidth"))
                    .isEqualTo(720L);
        }
    }

    @Test
    void schemasOpenOnDemandUnderAStrictPolicyAndAnotherPath(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("api.yaml"), """
                openapi: 3.1.0
                security: [{key: []}]
                paths:
                  /v1/trees/{id}:
                    put:
                      operationId: trees/plant
                      description: <p>Plants <b onclick=x>it</b>.</p> See <token>, [this](javascript:x) ![pic](/x.png)
                      requestBody: {content: {application/json: {schema: {$ref: '#/components/schemas/Tree'}}}}
                      responses:
                        '409': {description: '**Taken**', content: {application/json: {example: {why: full}}}}
                  /v1/seeds:
                    get: {description: '[this](javascript:x) ![pic](/x.png)'}
                components:
                  securitySchemes: {key: {type: apiKey, in: header, name: X-Key}}
                  schemas:
                    Tree:
                      required: [kind]
                      properties:
                        kind: {enum: [oak, elm]}
                        shoots: {type: array, items: {$ref: '#/components/schemas/Tree'}}
                        age: {oneOf: [{type: integer}, {type: string, format: date}]}
                """);
        try (ConfigurableApplicationContext app = Apps.start(
                WebApplicationType.SERVLET,
                "openapi.clients.wood: {spec: '%s', base-url: '%s'}\nmanagement.endpoints.web.path-mapping.openapiclients: apis"
                        .formatted(file.toUri(), server.url()),
                StrictPolicy.class)) {
            browser.get(Apps.url(app) + "/actuator/apis");
            shows("operations", "/v1/trees");
            browser.findElement(By.partialLinkText("/v1/seeds")).click();
            shows("description", "this pic");
            assertThat(browser.findElements(By.cssSelector("#description a, img")))
                    .isEmpty();
            browser.findElement(By.partialLinkText("trees/plant")).click();
            shows("description", "Plants it.\nSee <token>");
            assertThat(browser.findElement(By.cssSelector("#description b")).getDomAttribute("onclick"))
                    .isNull();
            shows("facts", "key (apiKey, header X-Key, not configured)");
            shows("java", "operation(\"trees/plant\")");
            element("tab-schemas").click();
            shows("request-schema", "\"oak\" \"elm\"");
            shows("request-schema", "recursive");
            shows("responses", "\"why\": \"full\"");
            browser.findElements(By.cssSelector("#request-schema summary"))
                    .get(1)
                    .click();
            shows("request-schema", "string (date)");
            assertThat(browser.findElements(By.cssSelector(".required"))).hasSize(1);
            element("tab-source").click();
            shows("source", "record Tree(");
            assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class StrictPolicy {
        @Bean
        Filter policy() {
            return (request, response, chain) -> {
                ((HttpServletResponse) response).setHeader("Content-Security-Policy", "default-src 'self'");
                ((HttpServletResponse) response).setHeader("X-Content-Type-Options", "nosniff");
                chain.doFilter(request, response);
            };
        }
    }

    private WebElement element(String id) {
        return browser.findElement(By.id(id));
    }

    private void shows(String id, String text) {
        Awaitility.await().atMost(Duration.ofSeconds(30)).ignoreExceptions().untilAsserted(() -> assertThat(
                        element(id).getText())
                .contains(text));
    }

    private static ChromeDriver open() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(onPath("chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1",
                        "--window-size=1400,900");
        // Chromium does not start as root with its sandbox.
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        return new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(onPath("chromedriver"))
                        .build(),
                options);
    }

    private static File onPath(String program) {
        return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> new File(folder, program))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow(() -> new AssertionError(program + " is not on the PATH"));
    }
}
