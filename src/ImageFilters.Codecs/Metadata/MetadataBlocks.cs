using System.IO.Compression;

namespace ImageFilters.Codecs;

/// <summary>
/// The EXIF and XMP of a HEIC, AVIF or JPEG XL, which may be compressed, and may come in several blocks. A block that cannot be read is
/// null. Other programs may yet read what is dropped here, so it counts as content, and the original is kept.
/// </summary>
internal static class MetadataBlocks
{
    private const int MostBytes = 128 << 20, MostBlocks = 1 << 10;

    /// <summary>By the name that HTTP has for the compression. Writers mean zlib by "deflate", or the bare stream.</summary>
    public static byte[]? Decompress(byte[] stored, string encoding) => encoding.ToLowerInvariant() switch
    {
        "" or "identity" => stored,
        "deflate" or "compress_zlib" or "zlib" =>
            Try(new ZLibStream(new MemoryStream(stored), CompressionMode.Decompress))
            ?? Try(new DeflateStream(new MemoryStream(stored), CompressionMode.Decompress)),
        "gzip" => Try(new GZipStream(new MemoryStream(stored), CompressionMode.Decompress)),
        "br" => Try(new BrotliStream(new MemoryStream(stored), CompressionMode.Decompress)),
        _ => null,
    };

    /// <summary>The first block, from its TIFF header on.</summary>
    public static byte[]? OneExif(IEnumerable<byte[]?> blocks, List<Loss> losses)
    {
        List<byte[]> read = Readable(blocks, "EXIF", losses);
        if (read.Exists(block => !block.AsSpan().SequenceEqual(read[0])))
        {
            losses.Add(new Loss("its EXIF blocks after the first", IsContent: true));
        }

        return read.Count > 0 ? FromTiffHeader(read[0]) : null;
    }

    /// <summary>ImageMagick cuts a long packet into pieces, and some editors add a packet of their own after the first.</summary>
    public static byte[]? OneXmp(IEnumerable<byte[]?> blocks, List<Loss> losses)
    {
        List<byte[]> read = Readable(blocks, "XMP", losses);
        if (read.Count < 2)
        {
            return read.FirstOrDefault();
        }

        MetadataLimits.Check(read.Sum(block => (long)block.Length), MetadataLimits.Xmp);
        byte[] joined = [.. read.SelectMany(block => block)];
        List<XmpDocument> packets = [.. read.Select(XmpDocument.Parse).OfType<XmpDocument>()];
        if (packets.Count == 0 || XmpDocument.Parse(joined) is not null)
        {
            return joined;
        }

        if (packets.Count < read.Count)
        {
            losses.Add(new Loss("damaged XMP", IsContent: true));
        }

        packets[1..].ForEach(packets[0].AddMissing);
        return packets[0].ToBytes();
    }

    private static List<byte[]> Readable(IEnumerable<byte[]?> blocks, string name, List<Loss> losses)
    {
        List<byte[]> read = [];
        bool isAnyLost = false;
        long bytes = 0;
        foreach ((int index, byte[]? block) in blocks.Index())
        {
            // One that fails may have been inflated up to the limit first.
            bytes += block?.Length ?? MetadataLimits.MaxBytes;
            if (index >= MostBlocks || bytes > MostBytes)
            {
                isAnyLost = true;
                break;
            }

            isAnyLost |= block is null;
            read.AddRange(block is { Length: > 0 } ? [block] : []);
        }

        losses.AddRange(isAnyLost ? [new Loss($"{name} that is damaged, or stored in a way that is not known", IsContent: true)] : []);
        return read;
    }

    /// <summary>
    /// In both containers, a count of bytes to skip comes before the TIFF header. Some writers leave the count out, or the prefix in.
    /// </summary>
    private static byte[]? FromTiffHeader(byte[] block)
    {
        long start = block.Length < 4 || TiffStructure.Recognises(block) ? 0 : 4 + (long)ReadUInt32BigEndian(block);
        return ExifBlock.WithoutPrefix(block[(start < block.Length ? (int)start : 0)..]);
    }

    private static byte[]? Try(Stream decompressing)
    {
        try
        {
            return Bounded.ReadAll(decompressing, MetadataLimits.MaxBytes) ?? throw MetadataLimits.Exceeded("EXIF or XMP");
        }
        catch (Exception error) when (error is InvalidDataException or InvalidOperationException or IOException)
        {
            return null;
        }
    }
}
