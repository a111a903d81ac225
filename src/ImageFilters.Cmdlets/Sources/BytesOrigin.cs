namespace ImageFilters.Cmdlets;

/// <summary>A picture that came as an array or a stream. The bytes are a copy, so the caller may reuse its own.</summary>
internal sealed record BytesOrigin(string Name, ArraySegment<byte> Bytes) : SourceOrigin(Path: null)
{
    private const int SignatureBytes = 512, PieceBytes = 1 << 20;

    public override string Label => Name;

    /// <summary>Takes a stream from its position, or from its start if it has just been written. The stream is left open.</summary>
    public static BytesOrigin Of(string name, Stream source, CancellationToken cancellation)
    {
        try
        {
            if (source.CanSeek && source.Position == source.Length)
            {
                source.Position = 0;
            }

            return new BytesOrigin(name, Copy(source, cancellation));
        }
        catch (Exception error) when (error is InvalidOperationException or NotSupportedException or InvalidDataException)
        {
            throw new CommandException(CommandFault.ReadFailed, $"It cannot be read: {error.Message}", error);
        }
    }

    public override (Stream Content, SourceOrigin Origin) Open() =>
        (new MemoryStream(Bytes.Array ?? [], Bytes.Offset, Bytes.Count, writable: false), this with { Length = Bytes.Count });

    /// <summary>Of what is no picture, the start is enough to say so, and the rest may have no end.</summary>
    private static ArraySegment<byte> Copy(Stream source, CancellationToken cancellation)
    {
        long known = source.CanSeek ? source.Length - source.Position : 0;
        byte[] start = new byte[SignatureBytes];
        Array.Resize(ref start, source.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
        if (start.Length < SignatureBytes || !ImageFormat.All.Any(format => format.Recognises(start)))
        {
            return start;
        }

        using var copy = new MemoryStream(Checked(known));
        copy.Write(start);
        byte[] piece = new byte[known > 0 ? Math.Min(known, PieceBytes) : PieceBytes];
        for (int read; (read = source.Read(piece)) > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            Checked(copy.Length + read);
            copy.Write(piece, 0, read);
        }

        return new ArraySegment<byte>(copy.GetBuffer(), 0, (int)copy.Length);

        static int Checked(long length) => length <= Array.MaxLength ? (int)length : throw FileBytes.TooLarge();
    }
}
