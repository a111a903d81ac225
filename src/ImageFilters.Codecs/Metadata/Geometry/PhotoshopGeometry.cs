namespace ImageFilters.Codecs;

/// <summary>Photoshop's resources that are tied to positions: paths follow, and the rest is removed.</summary>
internal static class PhotoshopGeometry
{
    private const int WorkingPath = 0x0401, FirstPath = 0x07D0, LastPath = 0x0BB5;
    private const int Guides = 0x0408, Slices = 0x041A;
    private const int OldColourSamplers = 0x040E, ColourSamplers = 0x0431, MeasurementScale = 0x0432, Counts = 0x0438, PathOrigins = 0x0BB8;
    private const int RecordBytes = 26;

    /// <summary>A path's coordinates are shares of the picture, with 24 bits after the point, from -16 to 16.</summary>
    private const double One = 1 << 24, Reach = 16;

    public static byte[]? Apply(byte[] list, ImageGeometry geometry, List<string> removed)
    {
        List<PhotoshopResource> kept = [];
        foreach (PhotoshopResource resource in PhotoshopResources.Parse(list, out _))
        {
            bool isPath = resource.Id is WorkingPath or (>= FirstPath and <= LastPath);
            if (isPath && FollowPath(resource.Data.ToArray(), geometry) is { } path)
            {
                kept.Add(resource with { Data = path });
            }
            else if (isPath)
            {
                removed.Add("a Photoshop path that lies far outside the crop");
            }
            else if (resource.Id is not
                (Guides or Slices or OldColourSamplers or ColourSamplers or MeasurementScale or Counts or PathOrigins))
            {
                kept.Add(resource);
            }
            else if (!IsBlank(resource))
            {
                removed.Add("Photoshop's guides, slices or markers");
            }
        }

        return PhotoshopResources.Join(kept);
    }

    /// <summary>Photoshop gives every file a list of no guides, and one slice that is the whole picture.</summary>
    private static bool IsBlank(PhotoshopResource resource)
    {
        ReadOnlySpan<byte> data = resource.Data.Span;
        if (resource.Id == Slices && data.Length >= 24 && ReadInt32BigEndian(data) == 6)
        {
            long countAt = 24 + 2L * ReadUInt32BigEndian(data[20..]);
            return countAt + 4 <= data.Length && ReadUInt32BigEndian(data[(int)countAt..]) <= 1;
        }

        return resource.Id == PathOrigins || (resource.Id == Guides && data.Length <= 16);
    }

    private static byte[]? FollowPath(byte[] path, ImageGeometry geometry)
    {
        for (int record = 0; record + RecordBytes <= path.Length; record += RecordBytes)
        {
            // A knot has three points, each with its vertical part first.
            bool isKnot = ReadUInt16BigEndian(path.AsSpan(record)) is 1 or 2 or 4 or 5;
            for (int at = record + 2; isKnot && at < record + RecordBytes; at += 8)
            {
                Span<byte> point = path.AsSpan(at, 8);
                (double x, double y) = geometry.LocateShare(ReadInt32BigEndian(point[4..]) / One, ReadInt32BigEndian(point) / One);
                if (Math.Max(Math.Abs(x), Math.Abs(y)) >= Reach)
                {
                    return null;
                }

                WriteInt32BigEndian(point, (int)Math.Round(y * One));
                WriteInt32BigEndian(point[4..], (int)Math.Round(x * One));
            }
        }

        return path;
    }
}
