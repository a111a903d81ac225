using System.Collections.Concurrent;

namespace ImageFilters.Cmdlets;

/// <summary>Why some pages of one reading of a source do not come down the pipeline.</summary>
internal sealed class ReadingState
{
    private readonly ConcurrentDictionary<int, bool> blankPages = [];

    /// <summary>A page could not be decoded, and none after it was tried.</summary>
    public bool HasFailed { get; set; }

    /// <summary>The numbers of the pages that a filter has left out on purpose.</summary>
    public ICollection<int> BlankPages => blankPages.Keys;

    public void LeaveOut(int page) => blankPages[page] = true;
}
