namespace ImageFilters.Cmdlets;

/// <summary>Keeps an array of bytes in one piece, where PowerShell would bind each byte as an object of its own.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class WholeArraysAttribute : ArgumentTransformationAttribute
{
    /// <summary>Null for anything else. Bytes that have been through a pipeline or out of a function are an array of objects.</summary>
    public static byte[]? BytesOf(object? value) => Unwrapped(value) switch
    {
        byte[] bytes => bytes,
        object[] { Length: > 0 } items when Array.TrueForAll(items, item => Unwrapped(item) is byte) =>
            [.. items.Select(Unwrapped).Cast<byte>()],
        _ => null,
    };

    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData) =>
        BytesOf(inputData) is { } bytes ? new[] { new PSObject(bytes) } : inputData;

    private static object? Unwrapped(object? value) => value is PSObject wrapper ? wrapper.BaseObject : value;
}
