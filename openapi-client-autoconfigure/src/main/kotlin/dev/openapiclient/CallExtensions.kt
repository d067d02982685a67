package dev.openapiclient

import dev.openapiclient.error.OpenApiClientException
import dev.openapiclient.response.ApiResponse
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.buffer
import kotlinx.coroutines.reactive.asFlow
import kotlinx.coroutines.reactor.awaitSingle
import kotlinx.coroutines.reactor.awaitSingleOrNull
import org.springframework.core.ParameterizedTypeReference

/** As [Call.retrieve]. A call that gives nothing is an [OpenApiClientException]. `Unit` ignores the body. */
suspend inline fun <reified T : Any> Call.awaitRetrieve(): T =
    awaitRetrieveOrNull<T>() ?: throw noBody(T::class.java)

/** As [Call.retrieve]. Null if the call gives nothing. */
suspend inline fun <reified T : Any> Call.awaitRetrieveOrNull(): T? =
    if (T::class == Unit::class) {
        retrieve(Void::class.java).awaitSingleOrNull()
        Unit as T
    } else {
        retrieve(object : ParameterizedTypeReference<T>() {}).awaitSingleOrNull()
    }

/** As [Call.execute]. */
suspend fun Call.awaitExecute(): ApiResponse = execute().awaitSingle()

/** As [Call.stream]. */
inline fun <reified T : Any> Call.streamAsFlow(): Flow<T> = stream(object : ParameterizedTypeReference<T>() {}).asFlow()

/** As [Call.paginate]. */
inline fun <reified T : Any> Call.paginateAsFlow(): Flow<T> =
    paginate(object : ParameterizedTypeReference<T>() {}).asFlow().buffer(Channel.RENDEZVOUS)

@PublishedApi
internal fun Call.noBody(type: Class<*>): OpenApiClientException =
    OpenApiClientException("there is no body, and ${type.simpleName} was asked for. Use awaitRetrieveOrNull.")
        .`in`(invocation().client().name(), invocation().name())
