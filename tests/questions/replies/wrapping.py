"""Wrap a right answer in random thoughts, drafts, prose and envelopes, so that set 2 must still read it rightly.

`wrapped_response` and `wrapped_batch_line` take a seeded `random.Random`, what was asked (frames, roles or all), and
the answer as `framecmp questions --with-answers` gives it. The texts of that answer must be in its sentence.
"""

import json

THOUGHTS = [
    *((f"<{tag}>", f"</{tag}>") for tag in ("think", "thinking", "thought", "reasoning", "seed:think")),
    ("[THINK]", "[/THINK]"),
    ("<|channel>thought\n", "<channel|>"),
    ("<|channel|>analysis<|message|>", "<|end|><|start|>assistant<|channel|>final<|message|>"),
]
# These can only begin a reply. With no opener, the chat template had it.
FIRST_THOUGHTS = [("analysisSo ", "assistantfinal"), ("", "</think>")]
PROSE = ["Sure!", "Let me see (it's not easy).", "As in [1], {roughly} speaking.", "I hope that this helps.", ""]
TOKENS = ["", "", "</s>", "<|im_end|>", "<|eot_id|>"]
# Answers about some other sentence, as in an echoed prompt.
FOREIGN = {
    "frames": {"frame": "Qqq_zzz"},
    "roles": {"Cook": "Qqq", "Food": "zzzq"},
    "all": {"frames": [{"frame": "Apply_heat", "target": "zzzq", "roles": {"Cook": "Qqq"}}]},
}


def _message(text):
    return {"role": "assistant", "content": text}


def _blocks(text, draft):
    half = len(text) // 2
    return [{"type": "thinking", "thinking": draft}, *({"type": "text", "text": t} for t in (text[:half], text[half:]))]


def _output(text, phase):
    return {"type": "message", "phase": phase, "content": [{"type": "output_text", "text": text}]}


def _chat(text, draft):
    return {"choices": [{"message": _message(text) | {"reasoning_content": draft}, "finish_reason": "stop"}]}


def _anthropic(text, draft):
    return _message(_blocks(text, draft)) | {"type": "message", "stop_reason": "end_turn"}


def _gemini(text, draft):
    parts = [{"text": draft, "thought": True}, {"text": text}]
    return {"candidates": [{"content": {"role": "model", "parts": parts}, "finishReason": "STOP"}]}


# Each takes the reply, and a draft to put where the client keeps thoughts or the prompt.
ENVELOPES = {
    "chat": _chat,
    "completion": lambda text, _: {"choices": [{"text": text, "finish_reason": "stop"}]},
    "responses": lambda text, draft: {
        "status": "completed",
        "error": None,
        "output": [_output(draft, "commentary"), _output(text, "final_answer")],
    },
    "message": lambda text, _: _message(text),
    "tool call": lambda text, _: _message(None) | {"tool_calls": [{"function": {"name": "f", "arguments": text}}]},
    "anthropic": _anthropic,
    "blocks": _blocks,
    "gemini": _gemini,
    "ollama chat": lambda text, draft: {"message": _message(text) | {"thinking": draft}, "done": True},
    "ollama generate": lambda text, draft: {"response": text, "thinking": draft, "done": True},
    "converse": lambda text, draft: {
        "output": {"message": _message([{"reasoningContent": {"reasoningText": {"text": draft}}}, {"text": text}])},
        "stopReason": "end_turn",
    },
    "pipeline": lambda text, _: [{"generated_text": text}],
    "chat pipeline": lambda text, draft: [{"generated_text": [{"role": "user", "content": draft}, _message(text)]}],
}


def wrapped_text(rng, ask, answer):
    """Return a reply that holds the answer, which is JSON or its text, among thoughts, drafts and prose."""
    answer = json.loads(answer) if isinstance(answer, str) else answer
    draft, foreign = json.dumps(_draft(ask, answer)), json.dumps(FOREIGN[ask])

    def thought(pairs):
        opener, closer = rng.choice(pairs)
        return opener + rng.choice([draft, f"Perhaps:\n{draft}\nHm {{", f"```\n{draft}\n```"]) + closer

    before = [rng.choice(PROSE), f"JSON: {foreign}\nNow yours.", f"{draft}\nNo, wait.", f"```json\n{draft}\n```\nNo."]
    after = [rng.choice(PROSE), f"I had thought of {draft} at first.", thought(THOUGHTS)]
    if ask != "frames" and _has_texts(ask, answer):  # A frame fits only if the lexicon has its lexical unit.
        after.append(f"Next one.\nJSON: {foreign}")
    spelled = rng.choice([json.dumps(answer), json.dumps(answer, indent=2, ensure_ascii=False), repr(answer)])
    final = rng.choice(["{}", "Answer: {}", "```json\n{}\n```"] if answer else ["{}"]).format(spelled)
    lines = [*rng.sample(before, rng.randrange(4)), final, *rng.sample(after, rng.randrange(3))]
    return rng.choice(["", thought(THOUGHTS + FIRST_THOUGHTS)]) + "\n".join(lines) + rng.choice(TOKENS)


def wrapped_response(rng, ask, answer):
    """Return a value for a record's `response`: a wrapped reply, alone or in an envelope, which may be JSON text."""
    text = wrapped_text(rng, ask, answer)
    if rng.random() < 0.25:
        return text
    envelope = rng.choice(list(ENVELOPES.values()))(text, json.dumps(FOREIGN[ask]))
    return rng.choice([envelope, json.dumps(envelope)])


def wrapped_batch_line(rng, ask, answer, question_id, service):
    """Return a line of the batch results of a service: openai, anthropic or gemini."""
    texts = wrapped_text(rng, ask, answer), json.dumps(FOREIGN[ask])
    return {
        "openai": {"custom_id": question_id, "response": {"status_code": 200, "body": _chat(*texts)}, "error": None},
        "anthropic": {"custom_id": question_id, "result": {"type": "succeeded", "message": _anthropic(*texts)}},
        "gemini": {"key": question_id, "response": _gemini(*texts)},
    }[service]


def _has_texts(ask, answer):
    return bool(answer.get("frames") if ask == "all" else any(answer.get("roles", answer)))


def _draft(ask, answer):
    """Return a wrong answer. Where it can, it fits the question, so that only its place tells it from the right one."""
    if ask == "frames" or not _has_texts(ask, answer):
        return FOREIGN[ask]
    if ask == "all":
        return {"frames": [each | {"frame": "Qqq_zzz"} for each in answer["frames"]]}
    roles = answer.get("roles", answer)
    return [*roles, {"name": "Qqq", "text": "zzzq"}] if isinstance(roles, list) else roles | {"Qqq": "zzzq"}
