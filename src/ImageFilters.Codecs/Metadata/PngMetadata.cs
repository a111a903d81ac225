using System.IO.Compression;
using System.Text;

namespace ImageFilters.Codecs;

/// <summary>Metadata out of a PNG's chunks and into new ones.</summary>
internal static class PngMetadata
{
    private const string XmpKeyword = "XML:com.adobe.xmp";

    /// <summary>ImageMagick's convention, which ExifTool reads too: a block in hexadecimal, under a name and a length.</summary>
    private const string RawProfile = "Raw profile type ";

    private const int MaxInflatedBytes = 16 << 20;
    private const double MetresAnInch = 0.0254;

    public static ImageMetadata Read(IEnumerable<PngChunk> chunks, List<string> warnings)
    {
        ImageMetadata metadata = ImageMetadata.None;
        List<NativeBlock> native = [];
        var seen = new HashSet<string>();
        foreach (PngChunk chunk in chunks)
        {
            bool isText = chunk.Type is "tEXt" or "zTXt" or "iTXt";
            string kind = isText ? Encoding.Latin1.GetString(chunk.Data[..Math.Max(0, chunk.Data.IndexOf((byte)0))]) : chunk.Type;
            try
            {
                if (isText && kind is not (XmpKeyword or RawProfile + "xmp" or RawProfile + "exif" or RawProfile + "APP1" or RawProfile + "iptc" or RawProfile + "8bim"))
                {
                    // ImageMagick stamps every file with its own dates.
                    native.Add(new NativeBlock(kind.StartsWith("date:", StringComparison.Ordinal) ? null : "PNG text", chunk.Bytes.ToArray()));
                }
                else if (seen.Add(kind))
                {
                    metadata = Add(metadata, kind, chunk, native);
                }
            }
            catch (Exception error) when (error is InvalidDataException or FormatException or ArgumentOutOfRangeException or IndexOutOfRangeException)
            {
                warnings.Add($"Its {kind} chunk is damaged and is dropped.");
            }
        }

        return metadata with { NativeBlocks = native };
    }

    public static void Write(Stream png, ImageMetadata metadata)
    {
        if (metadata.IccProfile is { } profile)
        {
            png.Write(PngChunk.Build("iCCP", [.. "ICC profile\0\0"u8, .. Deflate(profile)]));
        }

        if (metadata.Dpi is { } dpi)
        {
            byte[] density = [0, 0, 0, 0, 0, 0, 0, 0, 1];
            WriteInt32BigEndian(density, PerMetre(dpi.X));
            WriteInt32BigEndian(density.AsSpan(4), PerMetre(dpi.Y));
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
            string text = $"\nIPTC profile\n{wrapped.Length,8}\n{string.Concat(wrapped.Chunk(36).Select(line => Convert.ToHexStringLower(line) + "\n"))}";
            png.Write(PngChunk.Build("zTXt", [.. Encoding.Latin1.GetBytes(RawProfile + "iptc"), 0, 0, .. Deflate(Encoding.Latin1.GetBytes(text))]));
        }

        foreach (NativeBlock block in metadata.NativeBlocks)
        {
            png.Write(block.Bytes);
        }
    }

    public static int PerMetre(double dpi) => (int)Math.Round(dpi / MetresAnInch);

    private static ImageMetadata Add(ImageMetadata metadata, string kind, PngChunk chunk, List<NativeBlock> native)
    {
        if (kind is "gAMA" or "cHRM" or "sRGB" or "cICP" or "mDCV" or "cLLI")
        {
            // A format without these chunks is shown as sRGB, so only another gamma or an HDR signal is a loss.
            bool differsFromSrgb = kind == "cICP" || (kind == "gAMA" && Math.Abs(ReadInt32BigEndian(chunk.Data) - 45455L) > 500);
            native.Add(new NativeBlock(differsFromSrgb ? $"the PNG {kind} colour setting" : null, chunk.Bytes.ToArray(), DefinesColour: true));
        }

        return kind switch
        {
            "iCCP" => metadata with { IccProfile = Inflate(After(chunk.Data)[1..]) },
            "eXIf" => metadata with { Exif = ExifBlock.WithoutPrefix(chunk.Data.ToArray()) },
            XmpKeyword => metadata with { Xmp = Text(chunk) },
            RawProfile + "xmp" => metadata with { Xmp = metadata.Xmp ?? FromHex(chunk) },
            RawProfile + "exif" or RawProfile + "APP1" => metadata with { Exif = metadata.Exif ?? ExifBlock.WithoutPrefix(FromHex(chunk)) },
            RawProfile + "iptc" or RawProfile + "8bim" => metadata with { Iptc = metadata.Iptc ?? PhotoshopResources.Unwrap(FromHex(chunk)) },
            _ => metadata,
        };
    }

    private static ReadOnlySpan<byte> After(ReadOnlySpan<byte> terminatedText) => terminatedText[(terminatedText.IndexOf((byte)0) + 1)..];

    private static byte[] Text(PngChunk chunk)
    {
        ReadOnlySpan<byte> rest = After(chunk.Data);
        return chunk.Type switch
        {
            "tEXt" => rest.ToArray(),
            "zTXt" => Inflate(rest[1..]),
            _ => rest[0] == 0 ? After(After(rest[2..])).ToArray() : Inflate(After(After(rest[2..]))),
        };
    }

    private static byte[] FromHex(PngChunk chunk) =>
        Convert.FromHexString(string.Concat(Encoding.Latin1.GetString(Text(chunk)).Split('\n', StringSplitOptions.TrimEntries).Skip(3)));

    private static byte[] Inflate(ReadOnlySpan<byte> deflated)
    {
        using var source = new ZLibStream(new MemoryStream(deflated.ToArray()), CompressionMode.Decompress);
        using var inflated = new MemoryStream();
        byte[] piece = new byte[1 << 14];
        for (int read; (read = source.Read(piece)) > 0;)
        {
            inflated.Write(piece, 0, inflated.Length < MaxInflatedBytes ? read : throw new InvalidDataException());
        }

        return inflated.Length > 0 ? inflated.ToArray() : throw new InvalidDataException();
    }

    private static byte[] Deflate(byte[] data)
    {
        using var deflated = new MemoryStream();
        using (var sink = new ZLibStream(deflated, CompressionLevel.Optimal))
        {
            sink.Write(data);
        }

        return deflated.ToArray();
    }
}
