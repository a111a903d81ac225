using Sdcb.SimdCodecs.Tiff;

namespace ImageFilters.Codecs;

internal sealed class TiffFormat : ImageFormat
{
    /// <summary>A TIFF must state a resolution; this is the one that readers assume.</summary>
    private const double UnknownDpi = 72;

    private const int StripBytes = 1 << 20;

    public override string Name => "TIFF";

    public override IReadOnlyList<string> Extensions { get; } = [".tif", ".tiff"];

    public override FormatAbilities Abilities => Png.Abilities | FormatAbilities.Pages;

    public override bool Recognises(ReadOnlySpan<byte> header) => TiffStructure.Recognises(header);

    public override double PeekPixels(ReadOnlySpan<byte> header, Stream file)
    {
        try
        {
            file.Position = 0;
            TiffPageLayout first = TiffReader.ReadLayout(file);
            return (double)first.Width * first.Height;
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException or EndOfStreamException)
        {
            // Opening the file names the fault better.
            return 0;
        }
    }

    public override EncodedFile Open(byte[] data) => new TiffPages(data, Name).Open();

    public override ReadOnlyMemory<byte> Encode(IReadOnlyList<RasterImage> pages, WriteRequest request) => EncodeAsync(pages, request.Cancellation).GetAwaiter().GetResult();

    private static async Task<ReadOnlyMemory<byte>> EncodeAsync(IReadOnlyList<RasterImage> pages, CancellationToken cancellation)
    {
        using var file = new MemoryStream();
        await using (var writer = TiffWriter.Create(file))
        {
            foreach (RasterImage page in pages)
            {
                await writer.AddPageAsync(page.Samples, page.Width, page.Height, OptionsFor(page), cancellation).ConfigureAwait(false);
            }
        }

        return file.ToArray();
    }

    private static TiffPageOptions OptionsFor(RasterImage page) => new()
    {
        Compression = TiffCompression.Deflate,
        RowsPerStrip = Math.Clamp(StripBytes / page.Layout.RowBytes, 1, page.Height),
        SamplesPerPixel = page.Channels,
        BitsPerSample = page.BitDepth,
        Photometric = page.Layout.Colours == 1 ? TiffPhotometric.MinIsBlack : TiffPhotometric.Rgb,
        ExtraSamples = page.HasAlpha ? TiffExtraSamples.UnassociatedAlpha : null,
        DpiX = page.Metadata.Dpi?.X ?? UnknownDpi,
        DpiY = page.Metadata.Dpi?.Y ?? UnknownDpi,
        IccProfile = page.Metadata.IccProfile,
        Exif = page.Metadata.Iptc is { } iptc ? ExifBlock.WithFields(page.Metadata.Exif, (TiffField.Iptc, TiffStructure.Undefined, iptc)) : page.Metadata.Exif,
        Xmp = page.Metadata.Xmp,
    };
}
