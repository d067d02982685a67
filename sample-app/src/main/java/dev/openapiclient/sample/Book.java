package dev.openapiclient.sample;

import java.math.BigDecimal;

record Book(long id, String title, BigDecimal price) {}
