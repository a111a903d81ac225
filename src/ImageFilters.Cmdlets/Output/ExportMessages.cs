namespace ImageFilters.Cmdlets;

/// <summary>What exports to files and to bytes say alike. A target is given as the words that start a sentence about it.</summary>
internal static class ExportMessages
{
    public static bool Succeeds(this IExportHost host, string source, Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            host.Fail(source, error);
            return false;
        }
    }

    public static void TellOfEncoding(this IExportHost host, string source, string target, WriteRequest request)
    {
        if (request.ChosenQuality is { } quality)
        {
            host.Note(source, $"{target} fits at quality {quality}.");
        }

        if (request.Dropped.Count > 0)
        {
            host.Warn(source, $"{target} has no place for {string.Join(", ", request.Dropped.Distinct())}.");
        }
    }

    /// <summary>The pipeline may leave pages out. But a file that lacks those which could not be read would pass for a result.</summary>
    public static bool KeepsPages(this IExportHost host, PageGroup pages, string target)
    {
        if (pages.IsBroken)
        {
            host.Warn(pages.Source, $"{target} is not written, since not all of its pages could be read.");
        }
        else if (!pages.IsComplete)
        {
            host.Warn(pages.Source, $"{target} gets only {pages.Count} of its {pages.Expected} pages.");
        }

        return !pages.IsBroken;
    }
}
