namespace ImageFilters.Tests;

/// <summary>Bytes that can be opened again, as a file can.</summary>
internal sealed record ReopenedOrigin(byte[] File) : ImageOrigin("large")
{
    public override Func<Stream> Reopener => () => new MemoryStream(File);
}
