// Shows the values nearest to the pointer. chart.h describes the attributes that are read here.
// Text is only ever set through textContent, so the user's names stay text.
"use strict";

const SHAPE_REACH = 8; // how far from a shape its tip still shows
const tip = document.getElementById("tip");
const cursor = document.createElementNS(document.querySelector("svg")?.namespaceURI, "circle");
const targetsByChart = new Map();
let nearestSeries = null;

// The members of an enumeration are listed as numbers, and get their names from the ticks.
function readAxis(chart, side) {
    const [low, high, from, to, kind] = chart.dataset[side].split(" ");
    const scale = kind === "log" ? Math.log : (value) => value / 2;
    const ticks = kind === "named" ? [...chart.querySelectorAll(`.${side}.axis [data-value]`)] : [];
    const labels = new Map(ticks.map((tick) => [tick.dataset.value, tick.textContent]));
    return {
        name: chart.dataset[`${side}Name`],
        label: (value) => labels.get(value) ?? value,
        pixel(value) {
            const fraction = (scale(value) - scale(low)) / (scale(high) - scale(low));
            return Number(from) + fraction * (to - from);
        },
    };
}

function describePoint(series, xAxis, yAxis, [x, ...values]) {
    const fields = series.dataset.fields.split(",");
    const lines = values.map((value, index) => `${fields[index] || yAxis.name} = ${yAxis.label(value)}`);
    const known = lines.filter((_, index) => values[index] !== "nan");
    return [series.dataset.name, `${xAxis.name} = ${xAxis.label(x)}`, ...known].join("\n").trim();
}

function readPoints(chart, series) {
    const xAxis = readAxis(chart, "x");
    const yAxis = readAxis(chart, "y");
    const points = series.dataset.points.split(" ").filter(Boolean).map((point) => point.split(","));
    return points.map((point) => ({
        series,
        x: xAxis.pixel(point[0]),
        y: yAxis.pixel(point.slice(1).find((value) => value !== "nan")),
        describe: () => describePoint(series, xAxis, yAxis, point),
    }));
}

// A chart is read when it is first pointed at, so that the page opens at once.
function targetsOf(chart) {
    if (!targetsByChart.has(chart)) {
        targetsByChart.set(chart, {
            points: [...chart.querySelectorAll(".series")].flatMap((series) => readPoints(chart, series)),
            shapes: [...chart.querySelectorAll("[data-tip]")].map((shape) => ({
                box: shape.getBBox(),
                describe: () => shape.dataset.tip,
            })),
        });
    }
    return targetsByChart.get(chart);
}

// Of equals the last wins, as it is drawn on top.
function findNearest(targets, distanceTo, reach) {
    let nearest = null;
    for (const target of targets) {
        const distance = distanceTo(target);
        if (distance <= reach) {
            nearest = target;
            reach = distance;
        }
    }
    return nearest;
}

function distanceToBox(place, box) {
    const across = Math.max(box.x - place.x, place.x - box.x - box.width, 0);
    const down = Math.max(box.y - place.y, place.y - box.y - box.height, 0);
    return Math.hypot(across, down);
}

// Height counts for less, so that the cursor follows the pointer along a curve.
function distanceToPoint(place, point) {
    return Math.hypot(point.x - place.x, (point.y - place.y) / 4);
}

function findTarget(chart, event) {
    const place = new DOMPoint(event.clientX, event.clientY).matrixTransform(chart.getScreenCTM().inverse());
    const { points, shapes } = targetsOf(chart);
    const reach = points.length > 0 ? SHAPE_REACH / 2 : SHAPE_REACH;
    return (
        findNearest(shapes, (shape) => distanceToBox(place, shape.box), reach) ??
        findNearest(points, (point) => distanceToPoint(place, point), Infinity)
    );
}

function hideTip() {
    tip.hidden = true;
    cursor.remove();
    nearestSeries?.classList.remove("nearest");
}

function markPoint(point) {
    const attributes = { class: "cursor", cx: point.x, cy: point.y, r: 4.5, fill: "currentColor" };
    for (const [name, value] of Object.entries(attributes)) {
        cursor.setAttribute(name, value);
    }
    nearestSeries = point.series;
    nearestSeries.classList.add("nearest");
    nearestSeries.append(cursor);
}

// Beside the pointer, on whichever side has room.
function placeTip(pointer, size, room) {
    const gap = 14;
    return `${Math.max(0, pointer + gap + size > room ? pointer - gap - size : pointer + gap)}px`;
}

function showTip(event) {
    hideTip();
    const target = findTarget(event.currentTarget, event);
    if (!target) {
        return;
    }
    if (target.series) {
        markPoint(target);
    }
    tip.textContent = target.describe();
    tip.hidden = false;
    tip.style.left = "0";
    tip.style.left = placeTip(event.clientX, tip.offsetWidth, document.documentElement.clientWidth);
    tip.style.top = placeTip(event.clientY, tip.offsetHeight, window.innerHeight);
}

for (const chart of document.querySelectorAll("svg")) {
    chart.addEventListener("mousemove", showTip);
    chart.addEventListener("mouseleave", hideTip);
}
window.addEventListener("scroll", hideTip);
