namespace ImageFilters.Cmdlets;

/// <summary>The sources that a piped object names or holds.</summary>
/// <param name="list">Finds files.</param>
/// <param name="resolve">Gives the full path for a literal one.</param>
/// <param name="messages">Gets an error for each object that is no source.</param>
/// <param name="cancellation">Stops the copying of a stream.</param>
internal sealed class PipedSources(SourceList list, Func<string, string> resolve, IMessages messages, CancellationToken cancellation)
{
    private static readonly string[] PathProperties = ["FullName", "Path", "LiteralPath", "PSPath"];

    private int piecesOfBytes;
    private bool hasRefusedLooseBytes;

    public IReadOnlyList<SourceOrigin> Of(PSObject item) => item.BaseObject switch
    {
        ImageInfo { Origin: FileOrigin file } => list.Described(file),
        ImageInfo { Origin: SourceOrigin origin } => Limited(origin),
        FileSystemInfo entry => list.Piped(entry.FullName, isListed: true),
        string path => OfText(path),
        Stream stream => OfBytes("stream", stream),
        byte => RefuseLooseBytes(),
        var value when WholeArraysAttribute.BytesOf(value) is { } bytes => OfBytes("byte array", new MemoryStream(bytes, writable: false)),
        _ => OfForeign(item),
    };

    private SourceOrigin[] Limited(SourceOrigin origin) => [origin with { MaxMegapixels = list.Options.MaxMegapixels }];

    private FileOrigin[] OfText(string path) =>
        messages.Attempt(path, () => resolve(path)) is { } full ? list.Piped(full, isListed: false) : [];

    /// <summary>Having no name, they are numbered, so that an error can say which one it is about.</summary>
    private SourceOrigin[] OfBytes(string kind, Stream content)
    {
        string name = $"{kind} {++piecesOfBytes}";
        BytesOrigin? origin = messages.Attempt(name, () => Background.Run(() => BytesOrigin.Of(name, content, cancellation), cancellation));
        return origin is null ? [] : Limited(origin);
    }

    /// <summary>They are not gathered: the bytes of two pictures would run together, and the second would be lost.</summary>
    private FileOrigin[] RefuseLooseBytes()
    {
        const string Advice = "PowerShell has piped an array byte by byte. Keep it whole with a comma, as in ,$bytes | Import-Image, "
            + "or give it to -InputObject. Get-Content needs -AsByteStream -Raw.";
        if (hasRefusedLooseBytes)
        {
            return [];
        }

        hasRefusedLooseBytes = true;
        return Refuse("bytes", CommandFault.InvalidInput, Advice);
    }

    private FileOrigin[] OfForeign(PSObject item)
    {
        if (item.TypeNames.Contains($"Deserialized.{typeof(RasterImage).FullName}"))
        {
            const string Advice = "This image came from another session or job, and its pixels stayed there. "
                + "Pass paths between sessions, and export the picture where it is filtered.";
            return Refuse($"{item.Properties[nameof(RasterImage.SourcePath)]?.Value ?? item}", CommandFault.RemoteImage, Advice);
        }

        if (PathProperties.Select(name => item.Properties[name]?.Value?.ToString()).FirstOrDefault(value => value?.Length > 0) is { } path)
        {
            return OfText(path);
        }

        string message = $"A {item.TypeNames[0]} is not an image, a file, a path, a byte array, a stream or a measurement.";
        return Refuse($"{item}", CommandFault.InvalidInput, message);
    }

    private FileOrigin[] Refuse(string source, CommandFault fault, string message)
    {
        messages.Fail(source, new CommandException(fault, message));
        return [];
    }
}
