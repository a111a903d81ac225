namespace ImageFilters.Codecs;

/// <summary>Finds the pages of a TIFF among its directories.</summary>
internal static class TiffPages
{
    private const int Preview = 1, Mask = 4;

    public static List<TiffPage> Find(FileBytes file)
    {
        var tiff = new TiffStructure(file);
        List<TiffDirectory> directories = [.. FollowChain(tiff).Select(tiff.Directory).OfType<TiffDirectory>()];
        bool hidesMainPicture = directories.TrueForAll(IsMarkedAsNoPage) && directories[0][TiffField.SubDirectories] is not null;
        if (hidesMainPicture || (file.Holds(8, 3) && file.Slice(8, 3).Span.SequenceEqual("CR\u0002"u8)) || directories.Exists(IsSensorData))
        {
            throw ForeignContent.Unsupported(ForeignContent.CameraRaw);
        }

        List<(TiffDirectory Page, List<TiffDirectory> PassedOver)> pages = [];
        List<TiffDirectory> leading = [];
        bool anyIsPage = !directories.TrueForAll(IsMarkedAsNoPage);
        foreach (TiffDirectory directory in directories)
        {
            if (anyIsPage && IsMarkedAsNoPage(directory))
            {
                (pages.Count > 0 ? pages[^1].PassedOver : leading).Add(directory);
            }
            else
            {
                pages.Add((directory, pages.Count == 0 ? leading : []));
            }
        }

        return pages.ConvertAll(found => new TiffPage(tiff, found.Page, () => Losses(tiff, found.Page, found.PassedOver)));
    }

    /// <summary>The offsets of the directories, found without reading them, so that too many are refused at once.</summary>
    private static List<long> FollowChain(TiffStructure tiff)
    {
        List<long> chain = [];
        var seen = new HashSet<long>();
        long bytes = 0;
        for (long at = tiff.FirstAt; (at != 0 || chain.Count == 0) && seen.Add(at);)
        {
            chain.Add(at);
            PixelLimit.CheckPages(chain.Count);
            (long length, at) = tiff.Peek(at) ?? throw new EndOfStreamException($"the directory of page {chain.Count} is missing");
            if ((bytes += length) > tiff.File.Length)
            {
                throw new InvalidDataException("its directories overlap");
            }
        }

        return chain;
    }

    /// <summary>A smaller copy of a page is a preview, and no loss. Anything else that is passed over is a picture of its own.</summary>
    private static List<Loss> Losses(TiffStructure tiff, TiffDirectory page, List<TiffDirectory> passedOver)
    {
        const int MostSubDirectories = 64;
        List<TiffDirectory> others = [.. passedOver];
        Tag? pointers = page[TiffField.SubDirectories];
        var waiting = new Queue<long>(
            Enumerable.Range(0, Math.Min(pointers?.Count ?? 0, MostSubDirectories)).Select(index => pointers?.Number(index) ?? 0));
        for (int count = 0; count < MostSubDirectories && waiting.TryDequeue(out long at); count++)
        {
            if (tiff.Directory(at) is { } below)
            {
                others.Add(below);
                waiting.Enqueue(below.NextAt);
            }
        }

        return [.. others.Select(Describe).OfType<string>().Distinct().Select(what => new Loss(what, IsContent: true))];

        string? Describe(TiffDirectory other)
        {
            long kind = other.Number(TiffField.SubfileType, 0);
            bool isSmaller = other.Number(TiffField.Width, 0) < page.Number(TiffField.Width, 0)
                && other.Number(TiffField.Height, 0) < page.Number(TiffField.Height, 0);
            return (kind & Preview) != 0 && isSmaller ? null
                : (kind & Mask) != 0 ? "its transparency mask"
                : "a further picture or layer, which is not marked as a page";
        }
    }

    private static bool IsMarkedAsNoPage(TiffDirectory directory) => (directory.Number(TiffField.SubfileType, 0) & (Preview | Mask)) != 0;

    private static bool IsSensorData(TiffDirectory directory) =>
        directory[TiffField.DngVersion] is not null || directory.Number(TiffField.Photometric, 0) is 32803 or 34892;
}
