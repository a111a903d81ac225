using System.IO.Compression;
using SixLabors.ImageSharp.ColorSpaces.Companding;

namespace ImageFilters.Codecs;

/// <summary>JPEG XL: a bare codestream, or one in boxes with its metadata.</summary>
internal sealed class JxlFormat : CompanionFormat
{
    private const int HeaderBytes = 1 << 14, MostMetadataBytes = 16 << 20;

    public override string Name => "JPEG XL";

    public override IReadOnlyList<string> Extensions { get; } = [".jxl"];

    public override FormatAbilities Abilities => Writable | FormatAbilities.Grey;

    protected override string Coder => "Jxl";

    public override bool Recognises(ReadOnlySpan<byte> header) => header is [0xFF, 0x0A, ..] || header.StartsWith("\0\0\0\fJXL \r\n"u8);

    public override FileHeader ReadHeader(FileBytes file)
    {
        (JxlHeader header, List<IsoBox> boxes) = Parse(file);
        return new FileHeader(header.Width, header.Height, 1, () => ReadMetadata(header, boxes));
    }

    public override EncodedFile Open(byte[] data)
    {
        CheckInstalled();
        (JxlHeader header, List<IsoBox> boxes) = Parse(new FileBytes(data));
        ImageMetadata metadata = ReadMetadata(header, boxes);
        List<IsoBox> parts = boxes.FindAll(IsCodestream);
        bool isWhole = parts.TrueForAll(part => part.IsWhole) && parts.Exists(part => NumberOf(part) < 0);
        var page = new EncodedPage(header.Width, header.Height, DecodeStored) { MostPixels = isWhole ? double.PositiveInfinity : 0 };
        return header.IsCmyk ? throw new NotSupportedException("CMYK") : new EncodedFile([page]) { IsMarkedInPlace = InPlaceMark.IsIn(metadata.Xmp) };

        RasterImage DecodeStored(CancellationToken cancellation)
        {
            // The decoder gets no boxes: it fails on those of a recompressed JPEG.
            byte[] codestream = Codestream(new FileBytes(data), boxes, data.Length);
            (PixelLayout layout, byte[] samples, byte[]? profile) = Decode(codestream, (long)header.Width * header.Height, cancellation);

            // The profile is the decoder's word on its pixels: made from the header's numbers, or unpacked from the codestream.
            return header is { IsXyb: true, HasProfile: true }
                ? FromLinear(layout, samples, metadata)
                : new RasterImage(layout, samples, metadata with { ImpliedProfile = header.IsSrgb ? null : profile });
        }
    }

    /// <summary>Where lossy coding meets a profile that it has no numbers for, the decoder gives sRGB's primaries in linear light.</summary>
    private static RasterImage FromLinear(PixelLayout layout, byte[] samples, ImageMetadata metadata)
    {
        byte[] levels = [.. Enumerable.Range(0, 256).Select(level => (byte)Math.Round(255 * SRgbCompanding.Compress(level / 255f)))];
        for (int at = 0; at < samples.Length; at++)
        {
            samples[at] = at % layout.Channels < layout.Colours ? levels[samples[at]] : samples[at];
        }

        var loss = new Loss("its colour profile and the finer shades of its shadows, since it can be decoded only to sRGB", IsContent: true);
        return new RasterImage(layout, samples, metadata with { Losses = [.. metadata.Losses, loss] });
    }

    /// <summary>A codestream in parts has a number before each, whose top bit marks the last.</summary>
    private static int NumberOf(IsoBox part) => part.Type == "jxlp" ? ReadInt32BigEndian(part.File.Slice(part.At, 4).Span) : int.MinValue;

    private static bool IsCodestream(IsoBox box) => box.Type is "jxlc" or "jxlp";

    private static (JxlHeader Header, List<IsoBox> Boxes) Parse(FileBytes file)
    {
        List<IsoBox> boxes = file.Start(1).Span[0] == 0xFF ? [new IsoBox("jxlc", file, 0, file.Length)] : IsoBox.ReadAll(file);
        return (new JxlHeader(Codestream(file, boxes, HeaderBytes)), boxes);
    }

    /// <summary>Its first bytes, or all.</summary>
    private static byte[] Codestream(FileBytes file, List<IsoBox> boxes, int mostBytes)
    {
        using var stream = new MemoryStream();
        foreach (IsoBox part in boxes.Where(IsCodestream).OrderBy(part => NumberOf(part) & int.MaxValue))
        {
            int skip = part.Type == "jxlp" ? 4 : 0;
            stream.Write(file.Slice(part.At + skip, Math.Min(Math.Min(part.Length, file.Length - part.At) - skip, mostBytes - stream.Length)).Span);
        }

        return stream.ToArray();
    }

    /// <summary>A "brob" box is another kind, compressed.</summary>
    private static string KindOf(IsoBox box) => box is { Type: "brob", IsWhole: true, Length: >= 4 } ? new BoxFields(box.File.Slice(box.At, 4)).Code() : box.Type;

    private static byte[]? Read(List<IsoBox> boxes, string kind, List<Loss> losses)
    {
        if (boxes.Find(box => KindOf(box) == kind) is not { } box)
        {
            return null;
        }

        try
        {
            return box.Type == kind ? box.Content.ToArray() : Bounded.ReadAll(new BrotliStream(new MemoryStream(box.Content[4..].ToArray()), CompressionMode.Decompress), MostMetadataBytes);
        }
        catch (Exception error) when (error is InvalidDataException or InvalidOperationException or EndOfStreamException)
        {
            losses.Add(new Loss($"a damaged {kind.Trim()} box"));
            return null;
        }
    }

    private ImageMetadata ReadMetadata(JxlHeader header, List<IsoBox> boxes)
    {
        List<Loss> losses = [.. boxes.Select(KindOf).Distinct().Select(LossOf).OfType<Loss>().Distinct()];
        losses.AddRange(header.IsAnimated ? [new Loss("all but the first frame of its animation", IsContent: true)] : []);
        losses.AddRange(header.IsHdr ? [Losses.OfColours(isHdr: true)] : []);
        byte[]? exif = ExifOf(Read(boxes, "Exif", losses));
        return new ImageMetadata
        {
            Exif = exif,
            Xmp = Read(boxes, "xml ", losses),
            Dpi = ExifBlock.Parse(exif)?.Dpi,
            Orientation = header.Orientation,
            Losses = losses,
            Encoding = new SourceEncoding(Name, IsLossy: header.IsXyb || boxes.Exists(box => box.Type == "jbrd"))
            {
                BitDepth = header.BitDepth,
                Colours = header.IsGrey ? 1 : 3,
                HasAlpha = header.HasAlpha,
                ExtraChannels = header.ExtraChannels,
            },
        };

        static Loss? LossOf(string kind) => kind switch
        {
            "JXL " or "ftyp" or "jxll" or "jxli" or "jxlc" or "jxlp" or "Exif" or "xml " or "free" => null,
            "jbrd" => new Loss("the data that restores its original JPEG") { IsExpected = true },
            "jhgm" => new Loss("its HDR gain map", IsContent: true),
            "jumb" => Losses.ContentCredentials,
            _ => new Loss("a box of a kind that is not known"),
        };
    }
}
