namespace ImageFilters.Codecs;

/// <summary>Reads a directory with all below it, and notes what it cannot carry.</summary>
internal sealed class TagTreeReader(TiffStructure tiff)
{
    private const int MaxDirectories = 16;

    private readonly HashSet<long> seen = [];

    /// <summary>Values may share bytes, but together they are not believed to be much longer than their file.</summary>
    private long budget = 2 * tiff.File.Length;

    /// <summary>Fields that are damaged, or that point at data of their own.</summary>
    public List<TiffField> Lost { get; } = [];

    /// <summary>The stretches of the file that the directories and their values take.</summary>
    public List<(long At, long Length)> Taken { get; } = [];

    public TagTree Read(TiffDirectory directory, Func<TiffField, bool>? skip = null)
    {
        var tree = new TagTree();
        seen.Add(directory.At);
        Taken.Add((directory.At, directory.Length));
        Lost.AddRange(directory.Lost);
        foreach ((TiffField field, Tag tag) in directory.Tags)
        {
            if (skip?.Invoke(field) == true)
            {
                continue;
            }

            if (IsPointer(field, tag))
            {
                ReadChild(tree, field, tag.Number() ?? 0);
            }
            else if ((budget -= tag.Length) >= 0 && ToClassic(tag) is { } classic)
            {
                tree[field] = classic;
                Taken.Add((tag.At, tag.Length));
            }
            else
            {
                Lost.Add(field);
            }
        }

        return tree;
    }

    private static bool IsPointer(TiffField field, Tag tag) =>
        tag.Type is TagType.Directory or TagType.Directory8
        || field is TiffField.ExifDirectory or TiffField.GpsDirectory
            or TiffField.InteropDirectory or TiffField.GlobalParameters or TiffField.SubDirectories;

    /// <summary>What is written is never a BigTIFF, so it has no 64-bit whole numbers.</summary>
    private static Tag? ToClassic(Tag tag)
    {
        if (tag.Type is not (TagType.Long8 or TagType.SignedLong8))
        {
            return tag;
        }

        long[] values = [.. Enumerable.Range(0, tag.Count).Select(index => tag.Number(index) ?? 0)];
        return values.All(value => value is >= 0 and <= uint.MaxValue) ? Tag.OfLongs(values) : null;
    }

    private void ReadChild(TagTree parent, TiffField field, long at)
    {
        // Cameras without a fix leave a pointer to nothing, or to a directory of no entries.
        if (at == 0 || (tiff.File.Holds(at, 2) && tiff.File.Slice(at, 2).Span is [0, 0]))
        {
            return;
        }

        TiffDirectory? child = seen.Count < MaxDirectories && !seen.Contains(at) ? tiff.Directory(at) : null;
        if (child is not null && (child[TiffField.StripOffsets] ?? child[TiffField.TileOffsets] ?? child[TiffField.JpegOffset]) is null)
        {
            parent.Children[field] = Read(child);
        }
        else
        {
            Lost.Add(field);
        }
    }
}
