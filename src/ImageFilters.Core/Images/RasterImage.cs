using System.Runtime.InteropServices;

namespace ImageFilters;

/// <summary>An immutable picture in memory. It holds no file and needs no disposal.</summary>
public sealed class RasterImage
{
    private readonly Lineage? lineage;

    internal RasterImage(PixelLayout layout, byte[] samples, ImageMetadata? metadata = null, ImageOrigin? origin = null, ImageHistory? history = null, Lineage? lineage = null)
    {
        this.lineage = lineage;
        Layout = layout;
        Samples = samples;
        Metadata = metadata ?? ImageMetadata.None;
        Origin = origin;
        History = history ?? ImageHistory.Empty;
    }

    /// <summary>The source's file name with its extension, or "image" for a picture made in memory.</summary>
    public string Name => Path.GetFileName(SourcePath) ?? "image";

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

    /// <summary>The steps that made this picture, with the values that they really used.</summary>
    public ImageHistory History { get; }

    internal PixelLayout Layout { get; }

    /// <summary>Interleaved rows without padding, in the machine's byte order. Never written once the image is handed out.</summary>
    internal byte[] Samples { get; }

    internal ImageMetadata Metadata { get; }

    internal ImageOrigin? Origin { get; }

    internal Lineage Lineage => lineage ?? new Lineage(this);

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
        PixelLayout layout = Layout with { Width = width, Height = height };
        byte[] samples = layout.Allocate();
        for (int row = 0; row < height; row++)
        {
            Samples.AsSpan(Layout.OffsetOf(x, y + row), layout.RowBytes).CopyTo(samples.AsSpan(layout.OffsetOf(0, row)));
        }

        var step = new ImageStep("Crop", ("X", x), ("Y", y), ("Width", width), ("Height", height));
        return new RasterImage(layout, samples, Metadata, Origin, History.Then(step), Lineage with { Part = Lineage.Locate(this, new(x, y, width, height)) });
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

    internal RasterImage WithSamples(PixelLayout layout, byte[] samples) => new(layout, samples, Metadata, Origin, History, Lineage);

    /// <summary>The same scene at another size: the DPI follows, so that the printed size stays.</summary>
    internal RasterImage WithResampled(PixelLayout layout, byte[] samples) =>
        new(layout, samples, Metadata.Scaled((double)layout.Width / Width, (double)layout.Height / Height), Origin, History, Lineage);

    internal RasterImage WithMetadata(ImageMetadata metadata) => new(Layout, Samples, metadata, Origin, History, lineage);

    /// <summary>A picture as a file has it: a lineage starts here.</summary>
    internal RasterImage WithOrigin(ImageOrigin origin) => new(Layout, Samples, Metadata, origin, History);

    internal RasterImage After(ImageStep step) => new(Layout, Samples, Metadata, Origin, History.Then(step), Lineage);

    private static RasterImage FromBytes(PixelLayout layout, ReadOnlySpan<byte> samples)
    {
        Require.InRange(layout.Width, 1, int.MaxValue, "width");
        Require.InRange(layout.Height, 1, int.MaxValue, "height");
        Require.InRange(layout.Channels, 1, 4, "channels");
        return samples.Length == layout.Bytes
            ? new RasterImage(layout, samples.ToArray())
            : throw new ArgumentException($"{layout.Width}x{layout.Height} pixels of {layout.Channels} channels need {layout.Pixels * layout.Channels} samples.", nameof(samples));
    }
}
