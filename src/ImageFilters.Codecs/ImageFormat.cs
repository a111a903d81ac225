namespace ImageFilters.Codecs;

/// <summary>A file format: how it is recognised, what it can hold, and how it is read and written.</summary>
internal abstract class ImageFormat
{
    public static ImageFormat Jpeg { get; } = new JpegFormat();

    public static ImageFormat Png { get; } = new PngFormat();

    public static IReadOnlyList<ImageFormat> All { get; } = [Jpeg, Png, new TiffFormat(), new WebpFormat(), new BmpFormat(), new GifFormat()];

    public abstract string Name { get; }

    /// <summary>With their dots; the first is given to new files.</summary>
    public abstract IReadOnlyList<string> Extensions { get; }

    public abstract FormatAbilities Abilities { get; }

    public virtual int MaxSide => int.MaxValue;

    public static ImageFormat? ForExtension(string extension) =>
        All.FirstOrDefault(format => format.Extensions.Contains(extension, StringComparer.OrdinalIgnoreCase));

    public bool Can(FormatAbilities abilities) => (Abilities & abilities) == abilities;

    public abstract bool Recognises(ReadOnlySpan<byte> header);

    /// <summary>The first picture's pixel count, found without reading the whole file; 0 if the header does not tell.</summary>
    public abstract double PeekPixels(ReadOnlySpan<byte> header, Stream file);

    /// <summary>Reads the container and decodes no pixels. It may change <paramref name="data"/>.</summary>
    public abstract EncodedFile Open(byte[] data);

    /// <summary>Encodes pages that <see cref="ImageWriter"/> has already fitted to <see cref="Abilities"/>.</summary>
    public abstract ReadOnlyMemory<byte> Encode(IReadOnlyList<RasterImage> pages, WriteRequest request);
}

[Flags]
internal enum FormatAbilities
{
    None = 0,
    Write = 1,
    Grey = 2,
    Alpha = 4,
    SixteenBits = 8,
    Pages = 16,
    ExifAndXmp = 32,
    Iptc = 64,
}
