namespace ImageFilters.Codecs;

/// <summary>JPEG XL: a bare codestream, or one in boxes with its metadata.</summary>
internal sealed class JxlFormat : CompanionFormat
{
    private const int HeaderBytes = 1 << 14, HeaderAndProfileBytes = 1 << 23;

    public override string Name => "JPEG XL";

    public override IReadOnlyList<string> Extensions { get; } = [".jxl"];

    public override FormatAbilities Abilities => Writable;

    /// <summary>A profile that does not compress must still lie within what is read of the header.</summary>
    public override int MaxProfileBytes => HeaderAndProfileBytes / 8 * 7;

    protected override string Coder => "Jxl";

    public override bool Recognises(ReadOnlySpan<byte> header) => header is [0xFF, 0x0A, ..] || header.StartsWith("\0\0\0\fJXL \r\n"u8);

    public override FileHeader ReadHeader(FileBytes file)
    {
        List<IsoBox> boxes = BoxesOf(file);
        var header = new JxlHeader(Codestream(boxes, HeaderBytes));
        return new FileHeader(header.Width, header.Height, 1, () => ReadMetadata(header, boxes, ReadProfile()));

        byte[]? ReadProfile() =>
            header.Colours.HasProfile ? JxlProfile.Read(new JxlBits(Codestream(boxes, HeaderAndProfileBytes), header.End)) : null;
    }

    public override EncodedFile Open(byte[] data)
    {
        CheckInstalled();
        List<IsoBox> boxes = BoxesOf(new FileBytes(data));
        byte[] stream = Codestream(boxes, data.Length);
        var header = new JxlHeader(stream);
        if (header.IsCmyk)
        {
            throw new NotSupportedException("CMYK");
        }

        // Not before the size has been held to the limit.
        var codestream = new Lazy<JxlCodestream>(() => new JxlCodestream(stream, header));
        ImageMetadata tags = ReadMetadata(header, boxes, profile: null);
        var page = new EncodedPage(header.Width, header.Height, cancellation => Decode(header, codestream.Value, tags, cancellation))
        {
            Check = () => _ = codestream.Value,
        };
        return new EncodedFile([page]) { IsMarkedAsResult = ResultMark.IsIn(tags.Xmp) };
    }

    public override FilePieces Encode(RasterImage image, int? quality, WriteRequest request)
    {
        byte[] bare = EncodePixels(image, image.Metadata.IccProfile, quality, request.Cancellation);
        byte[] blocks = [.. Box("Exif", ExifBoxOf(image.Metadata)), .. Box("xml ", image.Metadata.Xmp)];
        if (blocks.Length == 0)
        {
            return bare;
        }

        List<IsoBox> boxes = BoxesOf(new FileBytes(bare));
        byte[] start = [.. IsoBox.Build("JXL ", [13, 10, 0x87, 10]), .. IsoBox.Build("ftyp", "jxl \0\0\0\0jxl "u8)];
        byte[] level = Box("jxll", boxes.Find(box => box.Type == "jxll")?.Content.ToArray());
        return (byte[])[.. start, .. level, .. blocks, .. Box("jxlc", Codestream(boxes, bare.Length))];

        static byte[] Box(string type, byte[]? content) => content is { Length: > 0 } ? IsoBox.Build(type, content) : [];
    }

    /// <summary>A codestream in parts has a number before each, whose top bit marks the last.</summary>
    private static int NumberOf(IsoBox part) =>
        part.Type == "jxlp" ? ReadInt32BigEndian(part.File.Slice(part.At, 4).Span) & int.MaxValue : 0;

    private static List<IsoBox> BoxesOf(FileBytes file) =>
        file.Start(1).Span[0] == 0xFF ? [new IsoBox("jxlc", file, 0, file.Length)] : IsoBox.ReadAll(file);

    /// <summary>Its first bytes, or all.</summary>
    private static byte[] Codestream(List<IsoBox> boxes, int mostBytes)
    {
        using var stream = new MemoryStream();
        foreach (IsoBox part in boxes.Where(box => box.Type is "jxlc" or "jxlp").OrderBy(NumberOf))
        {
            int skip = part.Type == "jxlp" ? 4 : 0;
            long length = Math.Min(part.Length, part.File.Length - part.At) - skip;
            stream.Write(part.File.Slice(part.At + skip, Math.Min(length, mostBytes - stream.Length)).Span);
        }

        return stream.ToArray();
    }

    /// <summary>A "brob" box is another kind, compressed.</summary>
    private static string KindOf(IsoBox box) =>
        box is { Type: "brob", IsWhole: true, Length: >= 4 } ? new BoxFields(box.File.Slice(box.At, 4)).Code() : box.Type;

    private static IEnumerable<byte[]?> Blocks(List<IsoBox> boxes, string kind) =>
        boxes.Where(box => KindOf(box) == kind).Select(box => box switch
        {
            { IsWhole: false } => null,
            { Type: "brob" } => MetadataBlocks.Decompress(box.Content[4..].ToArray(), "br"),
            _ => box.Content.ToArray(),
        });

    private static Loss? LossOf(string kind) => kind switch
    {
        "JXL " or "ftyp" or "jxll" or "jxli" or "jxlc" or "jxlp" or "Exif" or "xml " or "free" => null,
        "jbrd" => new Loss("the data that restores its original JPEG") { IsExpected = true },
        "jhgm" => new Loss("its HDR gain map", IsContent: true),
        "jumb" => Losses.ContentCredentials,
        _ => new Loss("a box of a kind that is not known"),
    };

    private static IEnumerable<Loss> LossesOf(JxlCodestream codestream, HdrSignal? hdr)
    {
        if (codestream.HasFurtherPictures)
        {
            yield return new Loss("the later frames of its animation", IsContent: true);
        }

        if (codestream.Layers > 1)
        {
            yield return new Loss("its layers, which are merged", IsContent: true);
        }

        if (hdr is not null)
        {
            yield return HdrSignal.Loss;
        }

        if (codestream.Detour is { Levels: null })
        {
            yield return new Loss("its colour profile and any colours beyond sRGB, since it can be decoded only to sRGB", IsContent: true);
        }
    }

    /// <summary>The decoder gets no boxes: it fails on those of a recompressed JPEG.</summary>
    private RasterImage Decode(JxlHeader header, JxlCodestream codestream, ImageMetadata tags, CancellationToken cancellation)
    {
        RasterImage decoded = DecodePixels(codestream.ForDecoder(), (long)header.Width * header.Height, cancellation);
        RasterImage image = header.Colours.IsGrey
            ? SampleConverter.Convert(decoded, decoded.Layout with { Channels = decoded.HasAlpha ? 2 : 1 }, [], cancellation)
            : decoded;
        codestream.Detour?.Finish(image.Samples, image.Channels);
        bool staysInSrgb = codestream.Detour is { Levels: null };
        HdrSignal? hdr = staysInSrgb ? null : header.Colours.Hdr ?? HdrSignal.FromProfile(codestream.Profile);
        hdr?.ToneMap(image.Samples, image.Layout, cancellation);

        // Of colours that the header names by numbers, the decoder makes a profile.
        bool isConverted = hdr is not null || staysInSrgb;
        return new RasterImage(image.Layout, image.Samples, tags with
        {
            IccProfile = codestream.Profile,
            IsProfileApplied = isConverted,
            ImpliedProfile = isConverted || header.Colours is { IsSrgb: true } or { HasProfile: true } ? null : decoded.Metadata.IccProfile,
            Losses = [.. tags.Losses, .. LossesOf(codestream, hdr)],
        });
    }

    private ImageMetadata ReadMetadata(JxlHeader header, List<IsoBox> boxes, byte[]? profile)
    {
        List<Loss> losses = [.. boxes.Select(KindOf).Distinct().Select(LossOf).OfType<Loss>().Distinct()];
        byte[]? exif = MetadataBlocks.OneExif(Blocks(boxes, "Exif"), losses);
        return new ImageMetadata
        {
            IccProfile = profile,
            Exif = exif,
            Xmp = MetadataBlocks.OneXmp(Blocks(boxes, "xml "), losses),
            HasDpiInExif = true,
            Orientation = header.Orientation,
            Losses = losses,
            Encoding = new SourceEncoding(Name, IsLossy: header.IsXyb || boxes.Exists(box => box.Type == "jbrd"))
            {
                BitDepth = header.BitDepth,
                Colours = header.Colours.IsGrey ? 1 : 3,
                HasAlpha = header.HasAlpha,
                ExtraChannels = header.ExtraChannels,
            },
        };
    }
}
