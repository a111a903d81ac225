namespace ImageFilters.Codecs;

/// <summary>Photoshop's list of resources, in which JPEG and PNG carry IPTC.</summary>
internal static class PhotoshopResources
{
    private const int IptcId = 0x0404;

    private static ReadOnlySpan<byte> Signature => "8BIM"u8;

    /// <summary>
    /// The IPTC records, and the other resources (clipping paths, print settings) as they are stored.
    /// Those that would go stale are left out: the resolution, the two kinds of thumbnail, and copies of the profile, EXIF and XMP.
    /// </summary>
    public static (byte[]? Iptc, byte[] Others) Split(ReadOnlySpan<byte> resources)
    {
        byte[]? iptc = null;
        using var others = new MemoryStream();
        while (resources.Length >= 12 && resources.StartsWith(Signature))
        {
            int sizeAt = 6 + ((resources[6] + 2) & ~1);
            if (sizeAt + 4 > resources.Length || ReadInt32BigEndian(resources[sizeAt..]) is not (>= 0 and var size) || size > resources.Length - sizeAt - 4)
            {
                break;
            }

            int id = ReadUInt16BigEndian(resources[4..]);
            int end = sizeAt + 4 + size;
            if (id == IptcId)
            {
                iptc = size > 0 ? resources[(sizeAt + 4)..end].ToArray() : null;
            }
            else if (id is not (0x03ED or 0x0409 or 0x040C or 0x040F or 0x0422 or 0x0424 or 0x0425))
            {
                others.Write(resources[..end]);
                others.Write(new byte[size % 2]);
            }

            resources = resources[Math.Min(resources.Length, end + size % 2)..];
        }

        return (iptc, others.ToArray());
    }

    /// <summary>Some writers store the records bare where others wrap them.</summary>
    public static byte[]? Unwrap(byte[]? block) => block.AsSpan().StartsWith(Signature) ? Split(block).Iptc : block;

    public static byte[] Wrap(byte[] iptc)
    {
        byte[] resource = [.. Signature, IptcId >> 8, IptcId & 0xFF, 0, 0, 0, 0, 0, 0, .. iptc, .. new byte[iptc.Length % 2]];
        WriteInt32BigEndian(resource.AsSpan(8), iptc.Length);
        return resource;
    }
}
