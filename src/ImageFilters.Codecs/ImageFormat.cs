using System.IO.Hashing;

namespace ImageFilters.Codecs;

/// <summary>A file format: how it is recognised, what it can hold, and how it is read and written.</summary>
internal abstract class ImageFormat
{
    public static ImageFormat Jpeg { get; } = new JpegFormat();

    public static ImageFormat Png { get; } = new PngFormat();

    public static ImageFormat Tiff { get; } = new TiffFormat();

    public static ImageFormat Heic { get; } = new HeicFormat();

    public static ImageFormat Avif { get; } = new AvifFormat();

    public static ImageFormat Jxl { get; } = new JxlFormat();

    public static ImageFormat Pdf { get; } = new PdfFormat();

    public static IReadOnlyList<ImageFormat> All { get; } =
        [Jpeg, Png, Tiff, new WebpFormat(), new BmpFormat(), new GifFormat(), Heic, Avif, Jxl, Pdf];

    public abstract string Name { get; }

    /// <summary>With their dots; the first is given to new files.</summary>
    public abstract IReadOnlyList<string> Extensions { get; }

    public abstract FormatAbilities Abilities { get; }

    /// <summary>The format that its pictures are written in by default.</summary>
    public virtual ImageFormat WrittenAs => this;

    public virtual int MaxSide => int.MaxValue;

    /// <summary>The most that can be written and read again.</summary>
    public virtual long MaxPixels => long.MaxValue;

    public virtual int MaxProfileBytes => MetadataLimits.MaxBytes;

    public static ImageFormat? ForExtension(string extension) =>
        All.FirstOrDefault(format => format.Extensions.Contains(extension, StringComparer.OrdinalIgnoreCase));

    public bool Can(FormatAbilities abilities) => (Abilities & abilities) == abilities;

    /// <summary>Throws an error that says what to install, if the format's codec is not there.</summary>
    public virtual void CheckInstalled()
    {
    }

    public abstract bool Recognises(ReadOnlySpan<byte> header);

    /// <summary>Reads as little of the file as the format allows.</summary>
    public abstract FileHeader ReadHeader(FileBytes file);

    /// <summary>The XMP in which the file has its <see cref="ResultMark"/>, if it has one.</summary>
    public virtual byte[]? ReadMark(FileBytes file) => ReadHeader(file).ReadMetadata().Xmp;

    /// <summary>The first picture's pixel count, for refusing a large file before it is read.</summary>
    public virtual double PeekPixels(FileBytes file) => ReadHeader(file) is var header ? (double)header.Width * header.Height : 0;

    /// <summary>Reads the container and decodes no pixels.</summary>
    public abstract EncodedFile Open(byte[] data);

    /// <summary>
    /// Takes a file into memory and opens it. A format may instead <paramref name="reopen"/> a large one as its parts are needed.
    /// </summary>
    public virtual EncodedFile Open(FileBytes file, Func<Stream>? reopen, CancellationToken cancellation)
    {
        byte[] data = ImageReader.ReadAll(file, cancellation);
        return Open(data) with { ContentHash = XxHash3.HashToUInt64(data) };
    }

    /// <summary>True if <see cref="Encode"/>, given no quality, would use the picture's compressed data as it is.</summary>
    public virtual bool CanKeepData(RasterImage image) => false;

    /// <summary>The quality that <see cref="Encode"/> takes when it is given none. Null where it then stores the pixels exactly.</summary>
    public virtual int? DefaultQuality(RasterImage image) =>
        Can(FormatAbilities.Quality) && !CanKeepData(image) && LossyDefaults.IsLossy(image) ? LossyDefaults.Quality(image) : null;

    public virtual bool IsLosslessAt(int quality) => !Can(FormatAbilities.Quality);

    /// <summary>Those of a file's own blocks that are known to say nothing of where its picture was taken.</summary>
    public virtual IEnumerable<NativeBlock> WithoutLocation(IReadOnlyList<NativeBlock> blocks) =>
        blocks.Where(block => block.DefinesColour);

    /// <summary>Encodes a picture that <see cref="ImageWriter"/> has already fitted to <see cref="Abilities"/>.</summary>
    public abstract FilePieces Encode(RasterImage image, int? quality, WriteRequest request);

    /// <summary>Starts a file in an empty stream that can seek. Only for a format with <see cref="FormatAbilities.Pages"/>.</summary>
    public virtual PageWriter BeginPages(Stream file, WriteRequest request) => throw new NotSupportedException($"A {Name} has no pages.");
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
    Photoshop = 128,

    /// <summary>It trades quality for size.</summary>
    Quality = 256,

    /// <summary>It also has a lossless mode.</summary>
    LosslessToo = 512,

    /// <summary>Most such files are no pictures at all, so a folder's are passed over unless they are asked for.</summary>
    Document = 1024,
}
