namespace ImageFilters.Codecs;

/// <summary>One of Photoshop's resources. Its name is as it is stored: a length, the letters and padding.</summary>
internal sealed record PhotoshopResource(int Id, ReadOnlyMemory<byte> Name, ReadOnlyMemory<byte> Data);

/// <summary>Photoshop's list of resources: paths, print settings, and the IPTC of JPEG and PNG.</summary>
internal static class PhotoshopResources
{
    private const int IptcId = 0x0404;

    /// <summary>The resolution, the two kinds of thumbnail, copies of the profile, EXIF and XMP, and IPTC's checksum.</summary>
    private static readonly int[] Stale = [0x03ED, 0x0409, 0x040C, 0x040F, 0x0422, 0x0423, 0x0424, 0x0425];

    private static ReadOnlySpan<byte> Signature => "8BIM"u8;

    /// <summary>The resources up to the first that is damaged. Whole, if only padding is left.</summary>
    public static List<PhotoshopResource> Parse(ReadOnlyMemory<byte> list, out bool isWhole)
    {
        List<PhotoshopResource> resources = [];
        while (list.Length >= 12 && list.Span.StartsWith(Signature))
        {
            int sizeAt = 6 + ((list.Span[6] + 2) & ~1);
            int size = sizeAt + 4 <= list.Length ? ReadInt32BigEndian(list.Span[sizeAt..]) : -1;
            if (size < 0 || size > list.Length - sizeAt - 4)
            {
                break;
            }

            resources.Add(new PhotoshopResource(ReadUInt16BigEndian(list.Span[4..]), list[6..sizeAt], list.Slice(sizeAt + 4, size)));
            list = list[Math.Min(list.Length, sizeAt + 4 + size + size % 2)..];
        }

        isWhole = !list.Span.ContainsAnyExcept((byte)0);
        return resources;
    }

    /// <summary>Null if there are none.</summary>
    public static byte[]? Join(IEnumerable<PhotoshopResource> resources)
    {
        using var list = new MemoryStream();
        byte[] size = new byte[4];
        foreach ((int id, ReadOnlyMemory<byte> name, ReadOnlyMemory<byte> data) in resources)
        {
            WriteInt32BigEndian(size, data.Length);
            list.Write([.. Signature, (byte)(id >> 8), (byte)id, .. name.Span, .. size]);
            list.Write(data.Span);
            list.Write(new byte[data.Length % 2]);
        }

        return list.Length == 0 ? null : list.ToArray();
    }

    /// <summary>Takes IPTC and the other resources from a list, where the metadata has none yet.</summary>
    public static ImageMetadata AddTo(ImageMetadata metadata, ReadOnlyMemory<byte> list)
    {
        if (list.IsEmpty)
        {
            return metadata;
        }

        List<PhotoshopResource> resources = Parse(list, out bool isWhole);
        return metadata with
        {
            Iptc = metadata.Iptc ?? resources.Find(resource => resource is { Id: IptcId, Data.IsEmpty: false })?.Data.ToArray(),
            PhotoshopResources = metadata.PhotoshopResources
                ?? Join(resources.Where(resource => resource.Id != IptcId && !Stale.Contains(resource.Id))),
            Losses = isWhole ? metadata.Losses : [.. metadata.Losses, new Loss("damaged Photoshop resources")],
        };
    }

    public static bool IsList(ReadOnlySpan<byte> block) => block.StartsWith(Signature);

    public static byte[] Wrap(byte[]? iptc) => iptc is null ? [] : Join([new PhotoshopResource(IptcId, new byte[2], iptc)]) ?? [];
}
