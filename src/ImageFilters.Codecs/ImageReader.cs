using System.IO.Hashing;

namespace ImageFilters.Codecs;

/// <summary>The pictures of one file, and what was left behind in reading them.</summary>
internal sealed record DecodedFile(IReadOnlyList<RasterImage> Pages, IReadOnlyList<string> Warnings);

/// <summary>Bytes to upright pictures. Whatever is wrong with the bytes ends in an <see cref="ImageException"/>.</summary>
internal static class ImageReader
{
    private const int SignatureBytes = 512;

    /// <summary>A longer file has its size checked against the limit before it is read.</summary>
    private const int SmallFileBytes = 1 << 18;

    private const int PieceBytes = 1 << 22;

    /// <summary>Reads every page at once, or only <paramref name="frame"/> (from 1).</summary>
    public static DecodedFile Read(Stream file, ImageOrigin origin, int? frame = null, CancellationToken cancellation = default)
    {
        PageReader reader = OpenPages(file, origin, frame, cancellation);
        DecodedPage[] pages = [.. reader.Numbers.Select(number => reader.Read(number, cancellation))];
        return new DecodedFile([.. pages.Select(page => page.Image)], [.. pages.SelectMany(page => page.Warnings)]);
    }

    /// <summary>Takes a file's bytes and checks its pages, to be decoded one at a time. The stream is not needed afterwards.</summary>
    public static PageReader OpenPages(Stream file, ImageOrigin origin, int? frame, CancellationToken cancellation)
    {
        PageReader reader = OpenDocument(file, origin, frame, cancellation);
        return reader.NoPicture is { } error ? throw error : reader;
    }

    /// <summary>As <see cref="OpenPages"/>, but it also takes a document that has no picture.</summary>
    public static PageReader OpenDocument(Stream file, ImageOrigin origin, int? frame, CancellationToken cancellation)
    {
        double maxMegapixels = frame > 1 ? double.PositiveInfinity : origin.MaxMegapixels;
        (ImageFormat format, EncodedFile encoded) = Open(file, maxMegapixels, cancellation, origin.Reopener);
        return new PageReader(format, encoded, origin, frame, cancellation);
    }

    /// <summary>What a file's headers say. No limit on size applies, since no pixel is decoded.</summary>
    public static ImageInfo ReadInfo(Stream file, ImageOrigin origin, CancellationToken cancellation = default)
    {
        FileBytes bytes = Bytes(file, cancellation);
        ImageFormat format = Recognise(bytes);
        return Translating(format, () =>
        {
            FileHeader header = format.ReadHeader(bytes);
            PageReader.CheckSize(header.Width, header.Height);
            var facts = new SourceFacts(MetadataLimits.Check(header.ReadMetadata()));
            return facts.ToInfo(header.Width, header.Height, header.PageCount).From(origin);
        });
    }

    public static bool IsMarkedBeside(Stream file)
    {
        var bytes = new FileBytes(file);
        ImageFormat format = Recognise(bytes);
        return ResultMark.SaysBeside(Translating(format, () => format.ReadMark(bytes)));
    }

    /// <summary>What <see cref="EncodedFile.ContentHash"/> would be.</summary>
    public static ulong HashOf(Stream file)
    {
        var hash = new XxHash3();
        hash.Append(new BufferedStream(file, 1 << 16));
        return hash.GetCurrentHashAsUInt64();
    }

    /// <summary>Reads a file's container and decodes no pixels.</summary>
    public static (ImageFormat Format, EncodedFile File) Open(
        Stream file, double maxMegapixels, CancellationToken cancellation, Func<Stream>? reopen = null)
    {
        FileBytes bytes = Bytes(file, cancellation);
        ImageFormat format = Recognise(bytes);
        if (bytes.Length > SmallFileBytes)
        {
            PixelLimit.Check(Translating(format, () => format.PeekPixels(bytes)), maxMegapixels, "The picture");
        }

        return (format, Translating(format, () => format.Open(bytes, reopen, cancellation)));
    }

    public static void Translating(ImageFormat format, Action read) => Translating(format, () =>
    {
        read();
        return true;
    });

    /// <summary>Turns what a decoder throws into an error about the file. A bug of our own is let through, so that tests see it.</summary>
    public static T Translating<T>(ImageFormat format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (IsAboutContent(error) && !Faults.IsOurBug(error))
        {
            string cause = Faults.CauseOf(error);
            bool isCut = error is EndOfStreamException || cause.Contains("truncated", StringComparison.OrdinalIgnoreCase);
            (ImageFault fault, string statement) = error switch
            {
                NotSupportedException => (ImageFault.UnsupportedFeature, $"This kind of {format.Name} is not supported"),
                _ when isCut => (ImageFault.TruncatedImage, $"The {format.Name} is truncated"),
                _ => (ImageFault.DamagedImage, $"The {format.Name} is damaged"),
            };
            throw new ImageException(fault, $"{statement}: {cause}.", error);
        }
    }

    private static bool IsAboutContent(Exception error) => error is EndOfStreamException
        or not (ImageException or OperationCanceledException or OutOfMemoryException or IOException or UnauthorizedAccessException);

    private static ImageFormat Recognise(FileBytes file)
    {
        ReadOnlyMemory<byte> header = file.Start(SignatureBytes);
        return ImageFormat.All.FirstOrDefault(format => format.Recognises(header.Span)) ?? throw ForeignContent.Describe(header.Span);
    }

    /// <summary>
    /// A stream counts from its position. One that cannot seek, such as a download, is refused by its first bytes if it is no picture.
    /// </summary>
    private static FileBytes Bytes(Stream file, CancellationToken cancellation)
    {
        if (file.CanSeek)
        {
            return new FileBytes(file);
        }

        using var copy = new MemoryStream();
        byte[] piece = new byte[1 << 16];
        copy.Write(piece, 0, file.ReadAtLeast(piece, SignatureBytes, throwOnEndOfStream: false));
        Recognise(new FileBytes(copy.ToArray()));
        for (int read; (read = file.Read(piece)) > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            copy.Write(piece, 0, copy.Length + read <= Array.MaxLength ? read : throw FileBytes.TooLarge());
        }

        return new FileBytes(copy.GetBuffer().AsMemory(0, (int)copy.Length));
    }

    public static byte[] ReadAll(FileBytes file, CancellationToken cancellation)
    {
        byte[] data = file.Length <= Array.MaxLength ? GC.AllocateUninitializedArray<byte>((int)file.Length) : throw FileBytes.TooLarge();
        for (long at = 0; at < data.Length; at += PieceBytes)
        {
            cancellation.ThrowIfCancellationRequested();
            file.CopyTo(at, data.AsSpan((int)at, (int)Math.Min(PieceBytes, data.Length - at)));
        }

        return data;
    }
}
