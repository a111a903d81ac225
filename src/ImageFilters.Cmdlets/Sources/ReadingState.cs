using System.Collections.Immutable;

namespace ImageFilters.Cmdlets;

/// <summary>Why some pages of one reading of a source do not come down the pipeline.</summary>
internal sealed class ReadingState
{
    private ImmutableDictionary<int, Run> blankPages = ImmutableDictionary<int, Run>.Empty;

    /// <summary>A page could not be decoded, and none after it was tried.</summary>
    public bool HasFailed { get; set; }

    /// <summary>The numbers of the pages that a filter has left out on purpose, each with the run that it was on its way to.</summary>
    public IReadOnlyDictionary<int, Run> BlankPages => blankPages;

    public void LeaveOut(int page, Run run) => ImmutableInterlocked.Update(ref blankPages, pages => pages.SetItem(page, run));
}
