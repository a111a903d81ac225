namespace ImageFilters.Codecs;

internal sealed class AvifFormat : HeifFormat
{
    public override string Name => "AVIF";

    public override IReadOnlyList<string> Extensions { get; } = [".avif"];

    public override FormatAbilities Abilities => Writable;

    /// <summary>What most decoders take in one piece.</summary>
    public override int MaxSide => 16384;

    protected override string Coder => "Avif";

    public override bool Recognises(ReadOnlySpan<byte> header) => Brands(header) switch
    {
        ["avif" or "avis", ..] => true,
        ["mif1" or "mif2" or "msf1", .. var others] => others.Contains("avif") || others.Contains("avis"),
        _ => false,
    };

    public override FilePieces Encode(RasterImage image, int? quality, WriteRequest request)
    {
        (ReadOnlyMemory<byte> brands, List<HeifItem> items) =
            image.Channels == 2 ? CodeGreyAndAlpha(image, quality, request) : Code(image, quality, request);
        HeifItem main = items[0];
        if (image.Metadata.IccProfile is { } profile)
        {
            // With a profile, the codes give only the matrix and the range.
            int matrix = VideoCoding.Of(main).Colours?.Matrix ?? ColourCodes.None.Matrix;
            main.Properties.RemoveAll(property => property.Type == "colr");
            main.Properties.Add(new HeifProperty(IsoBox.Of("colr", (byte[])[.. "prof"u8, .. profile])));
            main.Properties.Add((ColourCodes.None with { Matrix = matrix }).ToProperty());
        }

        AddBlock(new HeifItem("Exif"), ExifBoxOf(image.Metadata));
        AddBlock(new HeifItem("mime", HeifItem.XmpType), image.Metadata.Xmp);

        // What describes a picture must come before what crops it.
        return HeifWriter.Write(brands.Span, items, item => item.Properties.OrderBy(HeifTransform.IsTransform));

        void AddBlock(HeifItem item, byte[]? block)
        {
            if (block is { Length: > 0 })
            {
                item.Extents.Add(IsoBox.Of(item.Type, block));
                item.References.Add(("cdsc", main));
                items.Add(item);
            }
        }
    }

    /// <summary>The items of the bare picture, the main one first.</summary>
    private (ReadOnlyMemory<byte> Brands, List<HeifItem> Items) Code(RasterImage image, int? quality, WriteRequest request)
    {
        List<IsoBox> boxes = IsoBox.ReadAll(new FileBytes(EncodePixels(image, profile: null, quality, request.Cancellation)));
        if (boxes is not [{ Type: "ftyp" }, _, .., { IsWhole: true }]
            || HeifItems.Of(boxes) is var items && !items.All.All(item => item.IsWhole))
        {
            throw new IOException($"The encoder's file was cut short. The temporary folder '{Path.GetTempPath()}' may be full.");
        }

        return (boxes[0].Content, [.. items.All.Prepend(items.Primary).Distinct()]);
    }

    /// <summary>The encoder would make RGB of it, which a grey profile does not fit, so each channel is coded as a grey picture.</summary>
    private (ReadOnlyMemory<byte> Brands, List<HeifItem> Items) CodeGreyAndAlpha(RasterImage image, int? quality, WriteRequest request)
    {
        (ReadOnlyMemory<byte> brands, List<HeifItem> grey) = Code(Channel(0), quality, request);
        List<HeifItem> alpha = Code(Channel(1), quality, request).Items;
        alpha[0].Properties.RemoveAll(property => property.Type == "colr");
        byte[] kind = [0, 0, 0, 0, .. System.Text.Encoding.Latin1.GetBytes(HeifItem.AlphaKind), 0];
        alpha[0].Properties.Add(new HeifProperty(IsoBox.Of("auxC", kind), IsEssential: true));
        alpha[0].References.Add(("auxl", grey[0]));
        return (brands, [.. grey, .. alpha]);

        RasterImage Channel(int channel) =>
            new(image.Layout with { Channels = 1 }, [.. image.Samples.Where((_, at) => at % 2 == channel)], image.Metadata);
    }
}
