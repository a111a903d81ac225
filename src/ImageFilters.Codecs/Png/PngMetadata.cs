using System.IO.Compression;
using System.Text;

namespace ImageFilters.Codecs;

/// <summary>Metadata out of a PNG's chunks and into new ones.</summary>
internal static class PngMetadata
{
    private const string XmpKeyword = "XML:com.adobe.xmp";

    /// <summary>ImageMagick's convention, which ExifTool reads too: a block in hexadecimal, under a name and a length.</summary>
    private const string RawProfile = "Raw profile type ";

    /// <summary>Hexadecimal text takes two letters a byte, and a line break now and then.</summary>
    private const int MaxTextBytes = MetadataLimits.MaxBytes / 10 * 21;

    /// <summary>Damage to a chunk that holds no pixels costs that chunk alone. A chunk that is not known here is kept or named.</summary>
    public static ImageMetadata Read(List<PngChunk> chunks, bool isGrey)
    {
        ImageMetadata metadata = ImageMetadata.None;
        List<NativeBlock> native = [];
        List<Loss> losses = [];
        Dictionary<string, PngChunk> seen = [];
        foreach (PngChunk chunk in chunks.Where(chunk => !chunk.IsForDecoder))
        {
            string kind = IsText(chunk) ? KeywordOf(chunk) : chunk.Type;
            try
            {
                if (!chunk.IsIntact)
                {
                    losses.Add(new Loss("a metadata chunk with a wrong checksum"));
                }
                else if (PngColours.Defines(chunk))
                {
                    seen.TryAdd(chunk.Type, PngColours.Checked(chunk));
                }
                else if (!IsRebuilt(kind, chunk))
                {
                    Keep(chunk, kind, native, losses);
                    if (kind is "Creation Time" && IsText(chunk))
                    {
                        metadata = metadata with { CreationTime = metadata.CreationTime ?? Encoding.Latin1.GetString(Text(chunk)) };
                    }
                }
                else if (seen.TryAdd(IsText(chunk) ? $"text {kind}" : kind, chunk))
                {
                    metadata = Add(metadata, kind, chunk);
                }
            }
            catch (Exception error) when (error is InvalidDataException or FormatException)
            {
                losses.Add(new Loss($"a damaged {kind} chunk"));
            }
        }

        return PngColours.AddTo(metadata with { NativeBlocks = native, Losses = [.. metadata.Losses, .. losses] }, seen, isGrey);
    }

    public static void Write(Stream png, ImageMetadata metadata)
    {
        if (metadata.IccProfile is { } profile)
        {
            png.Write(PngChunk.Build("iCCP", [.. "ICC profile\0\0"u8, .. Zlib.Compress(profile)]));
        }

        if (metadata.Dpi is { } dpi)
        {
            byte[] density = [0, 0, 0, 0, 0, 0, 0, 0, 1];
            WriteInt32BigEndian(density, Density.PerMetre(dpi.X));
            WriteInt32BigEndian(density.AsSpan(4), Density.PerMetre(dpi.Y));
            png.Write(PngChunk.Build("pHYs", density));
        }

        if (metadata.Exif is { } exif)
        {
            png.Write(PngChunk.Build("eXIf", exif));
        }

        if (metadata.Xmp is { } xmp)
        {
            png.Write(PngChunk.Build("iTXt", [.. Encoding.Latin1.GetBytes(XmpKeyword), 0, 0, 0, 0, 0, .. xmp]));
        }

        if (metadata.Iptc is { } iptc)
        {
            byte[] wrapped = PhotoshopResources.Wrap(iptc);
            string lines = string.Concat(wrapped.Chunk(36).Select(line => Convert.ToHexStringLower(line) + "\n"));
            string text = $"\nIPTC profile\n{wrapped.Length,8}\n{lines}";
            png.Write(PngChunk.Build(
                "zTXt", [.. Encoding.Latin1.GetBytes(RawProfile + "iptc"), 0, 0, .. Zlib.Compress(Encoding.Latin1.GetBytes(text))]));
        }

        foreach (NativeBlock block in metadata.NativeBlocks.Where(block => !block.IsTrailer))
        {
            png.Write(block.Bytes);
        }
    }

    /// <summary>Only text can be looked into. Of other chunks, those for colours and geometry are known.</summary>
    public static bool IsFreeOfLocation(NativeBlock block)
    {
        if (block.IsTrailer || block.IsContent)
        {
            return false;
        }

        var chunk = new PngChunk(Encoding.Latin1.GetString(block.Bytes, 4, 4), block.Bytes);
        if (!IsText(chunk))
        {
            return block.DefinesColour || block.IsTiedToGeometry;
        }

        string keyword = KeywordOf(chunk);
        try
        {
            bool isSuspect = keyword.StartsWith(RawProfile, StringComparison.Ordinal) || Location.IsNameOfOne(keyword);
            return keyword == "Copyright" || !(isSuspect || Location.GivesCoordinates(Text(chunk)));
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    private static string KeywordOf(PngChunk text) => Encoding.Latin1.GetString(text.Data[..Math.Max(0, text.Data.IndexOf((byte)0))]);

    private static bool IsText(PngChunk chunk) => chunk.Type is "tEXt" or "zTXt" or "iTXt";

    private static bool IsRebuilt(string kind, PngChunk chunk) => IsText(chunk)
        ? kind is XmpKeyword or RawProfile + "xmp" or RawProfile + "exif"
            or RawProfile + "APP1" or RawProfile + "iptc" or RawProfile + "8bim"
        : kind is "iCCP" or "eXIf" || (kind == "pHYs" && chunk.Data is not [_, _, _, _, _, _, _, _, 0]);

    private static ImageMetadata Add(ImageMetadata metadata, string kind, PngChunk chunk) => kind switch
    {
        "iCCP" when After(chunk.Data) is [_, .. var deflated] =>
            metadata with { IccProfile = Inflate(deflated, MetadataLimits.MaxBytes, MetadataLimits.Profile) },
        "iCCP" => throw new InvalidDataException(),
        "pHYs" when chunk.Data.Length < 8 => throw new InvalidDataException(),
        "eXIf" => metadata with { Exif = ExifBlock.WithoutPrefix(chunk.Data.ToArray()) },
        "pHYs" => metadata with { Dpi = Density.ToDpi(ReadInt32BigEndian(chunk.Data), ReadInt32BigEndian(chunk.Data[4..])) },
        XmpKeyword => metadata with { Xmp = Text(chunk) },
        RawProfile + "xmp" => metadata with { Xmp = metadata.Xmp ?? FromHex(chunk) },
        RawProfile + "exif" or RawProfile + "APP1" => metadata with { Exif = metadata.Exif ?? ExifBlock.WithoutPrefix(FromHex(chunk)) },
        _ when FromHex(chunk) is var block && PhotoshopResources.IsList(block) => PhotoshopResources.AddTo(metadata, block),
        _ => metadata with { Iptc = metadata.Iptc ?? FromHex(chunk) },
    };

    private static void Keep(PngChunk chunk, string kind, List<NativeBlock> native, List<Loss> losses)
    {
        var block = new NativeBlock($"the PNG {chunk.Type} chunk", chunk.Bytes.ToArray());
        switch (chunk.Type)
        {
            case "tEXt" or "zTXt" or "iTXt":
                // ImageMagick stamps every file with its own dates.
                native.Add(block with { Description = kind.StartsWith("date:", StringComparison.Ordinal) ? null : "PNG text" });
                break;
            case "bKGD" or "sBIT" or "hIST" or "sPLT" or "tIME" or "iDOT":
                // Hints about the old samples and their coding, and the time of the last change.
                break;
            case "pHYs":
                bool isSquare = chunk.Data[..4].SequenceEqual(chunk.Data[4..8]);
                native.AddRange(isSquare ? [] : [block with { Description = "the shape of its pixels", IsTiedToGeometry = true }]);
                break;
            case "oFFs" or "sCAL" or "vpAg" or "caNv" or "sTER" or "npTc" or "npLb" or "npOl" or "grAb":
                native.Add(block with { IsTiedToGeometry = true });
                break;
            case "gmAP" or "gdAT":
                native.Add(block with { Description = "the gain map", IsContent = true, IsTiedToGeometry = true });
                break;
            case "caBX":
                losses.Add(Losses.ContentCredentials);
                break;
            case "mkBF" or "mkBS" or "mkBT" or "mkTS" or "prVW":
                losses.Add(new Loss("its Fireworks layers", IsContent: true));
                break;
            default:
                native.AddRange(chunk.IsSafeToCopy ? [block] : []);
                losses.AddRange(chunk.IsSafeToCopy ? [] : [new Loss($"{block.Description}, which is valid for the old pixels only")]);
                break;
        }
    }

    private static ReadOnlySpan<byte> After(ReadOnlySpan<byte> terminatedText) => terminatedText[(terminatedText.IndexOf((byte)0) + 1)..];

    private static byte[] Text(PngChunk chunk)
    {
        ReadOnlySpan<byte> rest = After(chunk.Data);
        (int most, string name) = KeywordOf(chunk) switch
        {
            XmpKeyword => (MetadataLimits.MaxBytes, MetadataLimits.Xmp),
            var keyword when keyword.StartsWith(RawProfile, StringComparison.Ordinal) => (MaxTextBytes, "EXIF, XMP or IPTC"),
            _ => (MetadataLimits.MaxBytes, "text"),
        };
        return chunk.Type switch
        {
            "tEXt" => rest.ToArray(),
            _ when rest.Length < 2 => throw new InvalidDataException(),
            "zTXt" => Inflate(rest[1..], most, name),
            _ => rest[0] == 0 ? After(After(rest[2..])).ToArray() : Inflate(After(After(rest[2..])), most, name),
        };
    }

    private static byte[] FromHex(PngChunk chunk) =>
        Convert.FromHexString(string.Concat(Encoding.Latin1.GetString(Text(chunk)).Split('\n', StringSplitOptions.TrimEntries).Skip(3)));

    private static byte[] Inflate(ReadOnlySpan<byte> deflated, int mostBytes, string name) =>
        Bounded.ReadAll(new ZLibStream(new MemoryStream(deflated.ToArray()), CompressionMode.Decompress), mostBytes)
        ?? throw MetadataLimits.Exceeded(name);
}
