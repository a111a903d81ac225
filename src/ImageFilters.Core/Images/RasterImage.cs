using System.Runtime.InteropServices;

namespace ImageFilters;

/// <summary>An immutable picture in memory. It holds no file and needs no disposal.</summary>
public sealed class RasterImage
{
    private readonly ImageHandle? original;

    internal RasterImage(PixelLayout layout, byte[] samples, ImageMetadata? metadata = null)
    {
        Layout = layout;
        Samples = samples;
        Metadata = metadata ?? ImageMetadata.None;
        History = ImageHistory.Empty;
        Geometry = new ImageGeometry(layout.Width, layout.Height);
    }

    /// <summary>A copy, for an initialiser to change.</summary>
    private RasterImage(RasterImage source, ImageHandle? original)
    {
        this.original = original;
        (Layout, Samples, Metadata, Origin) = (source.Layout, source.Samples, source.Metadata, source.Origin);
        (History, Geometry, Coded, Facts) = (source.History, source.Geometry, source.Coded, source.Facts);
    }

    /// <summary>
    /// The source's file name with its extension, or "image" for a picture made in memory.
    /// The parts of a single picture are numbered, as album-1.jpg is.
    /// </summary>
    public string Name => ImageOrigin.Numbered(Path.GetFileName(SourcePath) ?? "image", Part, PageCount == 1 ? Origin?.PartCount ?? 1 : 1);

    /// <summary><see cref="Name"/> without its extension.</summary>
    public string BaseName => Path.GetFileNameWithoutExtension(Name);

    public string? SourcePath => Origin?.Path;

    public int Width => Layout.Width;

    public int Height => Layout.Height;

    /// <summary>Samples a pixel: 1 grey, 2 grey and alpha, 3 RGB, 4 RGB and alpha.</summary>
    public int Channels => Layout.Channels;

    /// <summary>Bits a sample: 8 or 16.</summary>
    public int BitDepth => Layout.BitDepth;

    public bool HasAlpha => Layout.HasAlpha;

    /// <summary>The page or frame of the source, from 1.</summary>
    public int Page => Origin?.Page ?? 1;

    /// <summary>The number of pages or frames in the source.</summary>
    public int PageCount => Origin?.PageCount ?? 1;

    /// <summary>Which of the pictures that Split-Scan has cut out of one page this is, from 1.</summary>
    public int Part => Origin?.Part ?? 1;

    /// <summary>The steps that made this picture, with the values that they really used.</summary>
    public ImageHistory History { get; private init; }

    /// <summary>Whether its pixels differ from those that were read.</summary>
    public bool Changed => Facts.IsChanged;

    /// <summary>What the source's headers say, whatever has been done to the picture since.</summary>
    public ImageInfo Info =>
        (Metadata.Info
            ?? new ImageInfo { Width = Geometry.Upright.Width, Height = Geometry.Upright.Height, BitDepth = BitDepth, HasAlpha = HasAlpha })
        .From(Origin);

    /// <summary>The source's path, by the name under which Remove-Item and its like take it literally.</summary>
    public string? PSPath => Origin?.Path;

    internal PixelLayout Layout { get; private init; }

    /// <summary>Interleaved rows without padding, in the machine's byte order. Never written once the image is handed out.</summary>
    internal byte[] Samples { get; private init; }

    internal ImageMetadata Metadata { get; private init; }

    internal ImageOrigin? Origin { get; private init; }

    internal ImageGeometry Geometry { get; init; }

    internal CodedPicture? Coded { get; init; }

    internal PixelFacts Facts { get; private init; } = PixelFacts.AsRead;

    internal Lineage Lineage => new(Original, Geometry.SinceReading());

    private ImageHandle Original => original ?? new ImageHandle(this);

    /// <summary>Copies interleaved 8-bit samples, row by row, into a new picture.</summary>
    public static RasterImage FromSamples(int width, int height, int channels, byte[] samples) =>
        FromBytes(new PixelLayout(width, height, channels, 8), samples);

    /// <summary>Copies interleaved 16-bit samples, row by row, into a new picture.</summary>
    public static RasterImage FromSamples16(int width, int height, int channels, ushort[] samples) =>
        FromBytes(new PixelLayout(width, height, channels, 16), MemoryMarshal.AsBytes(samples.AsSpan()));

    /// <summary>The samples of one pixel, on 0..255 or 0..65535.</summary>
    public int[] GetPixel(int x, int y)
    {
        Require.InRange(x, 0, Width - 1);
        Require.InRange(y, 0, Height - 1);
        return [.. Enumerable.Range((y * Width + x) * Channels, Channels).Select(SampleAt)];
    }

    /// <summary>A copy of all samples, interleaved row by row, on 0..255 or 0..65535.</summary>
    public ushort[] GetSamples() =>
        BitDepth == 8 ? Array.ConvertAll(Samples, sample => (ushort)sample) : MemoryMarshal.Cast<byte, ushort>(Samples).ToArray();

    /// <summary>A rectangle of this picture.</summary>
    public RasterImage Crop(int x, int y, int width, int height)
    {
        Require.InRange(x, 0, Width - 1);
        Require.InRange(y, 0, Height - 1);
        Require.InRange(width, 1, Width - x);
        Require.InRange(height, 1, Height - y);
        var words = new StepWords("cropped", $"Cropped it to {width} × {height}.");
        return Cut(x, y, width, height).After(new ImageStep("Crop", words, ("X", x), ("Y", y), ("Width", width), ("Height", height)));
    }

    public override string ToString() => $"{Name} ({Width}x{Height})";

    [MethodImpl(AggressiveInlining)]
    internal int SampleAt(int index) => BitDepth == 8 ? Samples[index] : MemoryMarshal.Cast<byte, ushort>(Samples)[index];

    /// <summary>True for a colour picture whose red, green and blue are equal everywhere.</summary>
    internal bool IsNeutral()
    {
        int at = 0, end = (int)Layout.Pixels * Channels;
        while (at < end && SampleAt(at) == SampleAt(at + 1) && SampleAt(at) == SampleAt(at + 2))
        {
            at += Channels;
        }

        return at == end;
    }

    /// <summary>True where every pixel is black or white, and opaque.</summary>
    internal bool IsBlackAndWhite() =>
        BitDepth == 8 && !HasAlpha && !Samples.AsSpan().ContainsAnyExcept((byte)0, (byte)255) && (Channels == 1 || IsNeutral());

    /// <summary>A crop that is part of another step.</summary>
    internal RasterImage Cut(int x, int y, int width, int height)
    {
        PixelLayout layout = Layout with { Width = width, Height = height };
        byte[] samples = layout.Allocate();
        for (int row = 0; row < height; row++)
        {
            Samples.AsSpan(Layout.OffsetOf(x, y + row), layout.RowBytes).CopyTo(samples.AsSpan(layout.OffsetOf(0, row)));
        }

        return With(layout, samples, Geometry.Cropped(x, y, width, height), Facts.Moved());
    }

    /// <summary>The same scene in other samples, which must be complete.</summary>
    internal RasterImage WithSamples(PixelLayout layout, byte[] samples) =>
        With(layout, samples, Geometry.Resized(layout.Width, layout.Height), Facts.Filtered());

    /// <summary>The same pixels, each changed by itself, in a way that multiplies small differences by about <paramref name="gain"/>.</summary>
    internal RasterImage WithRetoned(PixelLayout layout, byte[] samples, double gain = 1) =>
        With(layout, samples, Geometry, Facts.Retoned(gain));

    internal RasterImage WithFacts(PixelFacts facts) => new(this, original) { Facts = facts };

    /// <summary>The same scene at another size.</summary>
    internal RasterImage WithResampled(PixelLayout layout, byte[] samples) => WithSamples(layout, samples);

    internal RasterImage WithMetadata(ImageMetadata metadata) => new(this, original) { Metadata = metadata };

    /// <summary>A picture as a file has it: a lineage starts here.</summary>
    internal RasterImage WithOrigin(ImageOrigin origin) => new(this, null) { Origin = origin, Facts = PixelFacts.AsRead };

    /// <summary>One of several pictures that were cut out of one page.</summary>
    internal RasterImage AsPart(int part, int partCount) =>
        new(this, original)
        {
            Origin = (Origin ?? new ImageOrigin(Path: null)) with { Part = part, PartCount = partCount, IsPart = true },
        };

    /// <summary>A page that goes into a file without the others of its source.</summary>
    internal RasterImage AsPicked() => new(this, original) { Origin = Origin is null ? null : Origin with { IsPicked = true } };

    internal RasterImage After(ImageStep step) => new(this, Original) { History = History.Then(step) };

    /// <summary>The same picture as a reader or a writer has turned it, which is no change.</summary>
    internal RasterImage WithOriented(PixelLayout layout, byte[] samples, ImageGeometry geometry) =>
        new(this, original) { Layout = layout, Samples = samples, Geometry = geometry };

    /// <summary>The same picture as a step has turned it, which its compressed data outlasts.</summary>
    internal RasterImage WithTurned(PixelLayout layout, byte[] samples, QuarterTurn turn)
    {
        ImageGeometry geometry = Geometry.Turned(turn);
        PixelFacts facts = Has(layout, samples) ? Facts : Facts.Moved();
        return new(this, Original)
        {
            Layout = layout,
            Samples = samples,
            Geometry = geometry,
            Facts = geometry.SinceReading().IsChanged ? facts : Facts.MovedBack(),
        };
    }

    /// <summary>The same scene, resampled so that its places have moved by a map.</summary>
    internal RasterImage WithWarped(PixelLayout layout, byte[] samples, Homography map) =>
        With(layout, samples, Geometry.Then(map, layout.Width, layout.Height), Facts.Filtered());

    private bool Has(PixelLayout layout, byte[] samples) => layout == Layout && samples.AsSpan().SequenceEqual(Samples);

    private RasterImage With(PixelLayout layout, byte[] samples, ImageGeometry geometry, PixelFacts ifChanged)
    {
        bool isSame = Has(layout, samples);
        return new(this, Original)
        {
            Layout = layout,
            Samples = samples,
            Geometry = geometry,
            Coded = isSame && geometry == Geometry ? Coded : null,
            Facts = isSame ? Facts : ifChanged,
        };
    }

    private static RasterImage FromBytes(PixelLayout layout, ReadOnlySpan<byte> samples)
    {
        Require.InRange(layout.Width, 1, int.MaxValue, "width");
        Require.InRange(layout.Height, 1, int.MaxValue, "height");
        Require.InRange(layout.Channels, 1, 4, "channels");
        return samples.Length == layout.Bytes
            ? new RasterImage(layout, samples.ToArray())
            : throw new ArgumentException(
                $"{layout.Width}x{layout.Height} pixels of {layout.Channels} channels need {layout.Pixels * layout.Channels} samples.",
                nameof(samples));
    }
}
