namespace ImageFilters.Cmdlets;

/// <summary>What exports to files and to bytes say alike. A target is given as the words that start a sentence about it.</summary>
internal static class ExportMessages
{
    /// <summary>Below this, blocks and false colours cost more than the same bytes lose at a smaller size.</summary>
    private const int PoorQuality = 30;

    public static void TellOfEncoding(this IMessages messages, string source, string target, WriteRequest request)
    {
        if (request.ChosenQuality is < PoorQuality and var poor && poor != request.Quality)
        {
            messages.Warn(source, $"{target} fits only at quality {poor}. It would look better if you shrank it first with Set-ImageSize.");
        }
        else if (request.ChosenQuality is { } quality)
        {
            messages.Note(source, $"{target} fits at quality {quality}.");
        }

        if (request.Dropped.Count > 0)
        {
            messages.Warn(source, $"{target} has no place for {string.Join(", ", request.Dropped.Distinct())}.");
        }

        foreach (string warning in request.Warnings.Distinct())
        {
            messages.Warn(source, warning);
        }
    }
}
